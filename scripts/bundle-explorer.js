// Bundles the explorers' runtime: as a script for exported pages, and deflated for notebook outputs.
import { mkdirSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";
import { zlibSync } from "fflate";

mkdirSync("dist/display/explorer", { recursive: true });
for (const name of ["runtime", "collapse-runtime"]) {
  const credit = "/* horizon-lab, with ml-matrix, jStat and jsep: all under the MIT licence */";
  const [{ contents }] = buildSync({
    entryPoints: [`src/display/explorer/browser/${name}.ts`],
    bundle: true,
    minify: true,
    format: "iife",
    target: "es2022",
    write: false,
    banner: { js: name === "runtime" ? credit : "" },
    // The package's entry is CommonJS, from which nothing unused can be dropped.
    alias: { "ml-matrix": "./node_modules/ml-matrix/src/index.js" },
  }).outputFiles;
  const path = `dist/display/explorer/${name}.bundle.js`;
  writeFileSync(path, contents);
  // Node's zlib may give other bytes on another processor, and these end up in saved notebooks.
  writeFileSync(`${path}.zz`, zlibSync(contents, { level: 9 }));
}
