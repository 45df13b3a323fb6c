// Bundles the explorers' runtime: as a script for exported pages, and deflated for notebook outputs.
import { mkdirSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";
import { zlibSync } from "fflate";

const [bundle] = buildSync({
  entryPoints: ["src/display/explorer/browser/runtime.ts"],
  bundle: true,
  minify: true,
  format: "iife",
  target: "es2022",
  write: false,
  banner: { js: "/* horizon-lab, with ml-matrix, jStat and jsep: all under the MIT licence */" },
  // The package's entry is CommonJS, from which nothing unused can be dropped.
  alias: { "ml-matrix": "./node_modules/ml-matrix/src/index.js" },
}).outputFiles;

const path = "dist/display/explorer/runtime.bundle.js";
mkdirSync("dist/display/explorer", { recursive: true });
writeFileSync(path, bundle.contents);
// Node's zlib gives other bytes on other processors, and these end up in saved notebooks.
writeFileSync(`${path}.zz`, zlibSync(bundle.contents, { level: 9 }));
