import { readdirSync, readFileSync } from "node:fs";
import { executeNotebook } from "#dist/notebook/execute.js";
import { fromPercent } from "#dist/notebook/percent.js";
import { scratch } from "../engine/support.js";

const ROOT = new URL("../../", import.meta.url);
const pages = ["README.md", ...readdirSync(new URL("docs", ROOT)).map((name) => `docs/${name}`)];

describe("the docs' TypeScript examples", function () {
  this.timeout(180_000);

  for (const page of pages.filter((name) => name.endsWith(".md"))) {
    const examples = [
      ...readFileSync(new URL(page, ROOT), "utf8").matchAll(/^```ts\n([^]*?)^```/gm),
    ];
    if (examples.length === 0) continue;
    it(`compile and run, one cell each, in ${page}`, async () => {
      const source = examples.map(([, code]) => `// %%\n${code}`).join("\n");
      await executeNotebook(fromPercent(source, page), { cwd: scratch(), onProgress() {} });
    });
  }
});
