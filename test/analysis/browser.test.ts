import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { runInNewContext } from "node:vm";
import { buildSync } from "esbuild";

describe("the analysis in a browser", () => {
  it("bundles without Arquero, and runs without Node or eval", () => {
    const contents = `
      import { RowFit } from "./fit/row-fit.js";
      import { RowExtrapolation } from "./extrapolate/row-extrapolation.js";
      export { RowCollapse } from "./collapse/row-collapse.js";
      const data = { L: [1, 2, 4, 8], u: [9, 5, 3, 2], e: [0.1, 0.1, 0.1, 0.1] };
      found.push(new RowFit(data, { y: "u", model: "a + b / L", start: { a: 0, b: 0 } }).params.b.value);
      found.push(new RowExtrapolation(data, { size: "L", y: "u", error: "e" }).value);`;
    const resolveDir = fileURLToPath(new URL("../../dist/analysis", import.meta.url));
    const { outputFiles, metafile } = buildSync({
      stdin: { contents, resolveDir },
      bundle: true,
      write: false,
      metafile: true,
    });
    assert.deepEqual(
      Object.keys(metafile.inputs).filter((path) => path.includes("arquero")),
      [],
    );
    const found = [];
    runInNewContext(outputFiles[0].text, { found }, { contextCodeGeneration: { strings: false } });
    assert.deepEqual(
      found.map((x) => x.toFixed(6)),
      ["8.000000", "1.000000"],
    );
  });
});
