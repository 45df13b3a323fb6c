import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { fit } from "#dist/analysis/fit.js";
import { compileFormula } from "#dist/analysis/formula/compile.js";
import { parseFormula } from "#dist/analysis/formula/parse.js";

// NIST's Statistical Reference Datasets for nonlinear regression are not part of this repository.
const folder =
  process.env.NIST_STRD ?? fileURLToPath(new URL("../../../shared/nist-strd", import.meta.url));
const files = existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith(".dat")) : [];

function readProblem(file) {
  const text = readFileSync(join(folder, file), "utf8").replaceAll("\r", "");
  const [, response, formula] = /^\s*(y|log\[y\])\s*=([^]*?)\+\s*e\s*$/m.exec(text);
  const model = formula.replaceAll("[", "(").replaceAll("]", ")").replace("arctan", "atan");
  const params = [...text.matchAll(/^\s*(b\d+)\s*=(.*)$/gm)].map(([, name, rest]) => {
    const [first, second, value, error] = rest.trim().split(/\s+/).map(Number);
    return { name, starts: [first, second], value, error };
  });
  const [header, ...lines] = text
    .slice(text.lastIndexOf("Data:") + 5)
    .trim()
    .split("\n");
  const columns = header.trim().split(/\s+/);
  const rows = lines.map((line) =>
    Object.fromEntries(
      line
        .trim()
        .split(/\s+/)
        .map((cell, j) => [columns[j], Number(cell)]),
    ),
  );
  if (response !== "y") for (const row of rows) row.y = Math.log(row.y);
  return { model, params, rows };
}

/** The formula as an opaque function, which makes the fit take numerical derivatives. */
function asFunction({ model, rows, params }) {
  const column = (name) => (name === "pi" ? Math.PI : Float64Array.from(rows, (row) => row[name]));
  const curve = compileFormula(
    parseFormula(model),
    params.map((p) => p.name),
    column,
    rows.length,
  );
  let last, values;
  const indexed = rows.map((row, i) => ({ ...row, i }));
  const lookUp = (row, params) => {
    if (params !== last) values = curve.values(Object.values(params));
    last = params;
    return values[row.i];
  };
  return { rows: indexed, model: lookUp };
}

const digits = (found, certified) => -Math.log10(Math.abs(found / certified - 1));

(process.env.NIST_STRD || existsSync(folder) ? describe : describe.skip)(
  "NIST's certified regression problems, if NIST_STRD names their folder",
  () => {
    it("finds the problems", () => assert.ok(files.length > 0));

    for (const file of files) {
      for (const [which, kind] of [
        [0, "formula"],
        [1, "formula"],
        [0, "function"],
        [1, "function"],
      ]) {
        it(`${file.slice(0, -4)} from start ${which + 1}, as a ${kind}`, () => {
          const problem = readProblem(file);
          const { rows, model } = kind === "formula" ? problem : asFunction(problem);
          const start = Object.fromEntries(problem.params.map((p) => [p.name, p.starts[which]]));
          const result = fit(rows, { y: "y", model, start });
          assert.deepEqual(result.warnings, []);
          // The residuals of Lanczos1 are 1e-13 of its data, so doubles hold three digits of them.
          const errorDigits = file === "Lanczos1.dat" ? 2 : 4;
          for (const { name, value, error } of problem.params) {
            const found = result.params[name];
            assert.ok(digits(found.value, value) >= 6, `${name} = ${found.value}, not ${value}`);
            assert.ok(
              digits(found.error, error) >= errorDigits,
              `${name} ± ${found.error}, not ${error}`,
            );
          }
        });
      }
    }
  },
);
