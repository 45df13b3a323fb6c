import assert from "node:assert/strict";
import { collapse } from "#dist/analysis/collapse.js";
import { effectiveExponents } from "#dist/analysis/effective-exponents.js";
import { extrapolate } from "#dist/analysis/extrapolate.js";
import { fit } from "#dist/analysis/fit.js";
import { powerLaw } from "#dist/analysis/power-law.js";
import { BLOCKS, blockRun, familyVicsek, logSpaced, noisyCurve, normals } from "./synthetic.js";

// COVERAGE_SETS=1000 repeats each case that often, and prints the table in docs/analysis.md.
const SETS = Number(process.env.COVERAGE_SETS);
const ONE_SIGMA = 0.6827;

/** `measure` makes a data set and returns an estimate; it must cover within 3 binomial errors. */
function covering(title, sets, truth, measure) {
  it(title, function () {
    const count = SETS || sets;
    if (SETS) this.timeout(0);
    const normal = normals(title);
    let hits = 0;
    for (let i = 0; i < count; i++) {
      const { value, error } = measure(normal);
      if (Math.abs(value - truth) <= error) hits++;
    }
    const found = `${title}: ${((100 * hits) / count).toFixed(1)} % of ${count}`;
    if (SETS) console.log(found);
    const binomial = Math.sqrt((ONE_SIGMA * (1 - ONE_SIGMA)) / count);
    assert.ok(Math.abs(hits / count - ONE_SIGMA) <= 3 * binomial, found);
  });
}

const columns = { size: "L", y: "u", error: "u_err" };
const law = (L) => 0.25 + 0.3 / L ** 0.8;
const form = { y: "u", model: "a + b / L^c", start: { a: 0.2, b: 0.2, c: 1 } };
const rational = (L) => (0.25 + 2 / L) / (1 + 5 / L);
const series = (w2, normal) => blockRun({ times: logSpaced(10, 1e4, 10), w2, normal });
const sizes = (normal, blocks) =>
  [16, 32, 64, 128, 256, 512].flatMap((L) =>
    blockRun({ L, times: [1], w2: () => L, normal, blocks }),
  );
const growth = { x: "t", y: "w2", power: 2 };

describe("coverage of the 68 % intervals", () => {
  covering(
    "fit, absolute errors",
    400,
    0.8,
    (normal) => fit(noisyCurve(law, 1e-4, normal), { ...form, error: "u_err" }).params.c,
  );

  covering("fit, band from scaled errors", 400, law(1e5), (normal) => {
    const [{ fit: value, upper }] = fit(noisyCurve(law, 1e-4, normal), form)
      .predict({ L: [1e5] })
      .objects();
    return { value, error: upper - value };
  });

  covering("extrapolate, rational truth", 70, 0.25, (normal) =>
    extrapolate(noisyCurve(rational, 1e-4, normal), columns),
  );

  covering("extrapolate, truth outside the candidates", 70, 0.25, (normal) =>
    extrapolate(
      noisyCurve((L) => 0.25 * Math.exp(2 / L), 1e-5, normal),
      columns,
    ),
  );

  covering("extrapolate, nearly flat", 70, 0.25, (normal) =>
    extrapolate(
      noisyCurve((L) => 0.25 + 0.003 / L, 1e-4, normal),
      columns,
    ),
  );

  covering("extrapolate, Krug–Meakin with free α", 200, 0.25, (normal) =>
    extrapolate(noisyCurve(law, 1e-4, normal), { ...columns, form: "krug-meakin" }),
  );

  covering(
    "powerLaw, one time series",
    100,
    1 / 3,
    (normal) =>
      powerLaw(
        series((t) => t ** (2 / 3), normal),
        growth,
      ).exponent,
  );

  covering(
    "powerLaw, with a correction",
    100,
    1 / 3,
    (normal) =>
      powerLaw(
        series((t) => t ** (2 / 3) * (1 + 2 / t ** 0.5), normal),
        { ...growth, omega: 0.5 },
      ).exponent,
  );

  covering(
    "powerLaw, six runs of 28 blocks",
    100,
    0.5,
    (normal) => powerLaw(sizes(normal, BLOCKS), { ...growth, x: "L" }).exponent,
  );

  covering(
    "powerLaw, six runs of 8 blocks",
    100,
    0.5,
    (normal) => powerLaw(sizes(normal, BLOCKS.slice(0, 8)), { ...growth, x: "L" }).exponent,
  );

  covering("effectiveExponents", 400, 1 / 3, (normal) => {
    const slope = effectiveExponents(
      series((t) => t ** (2 / 3), normal),
      growth,
    ).object(4);
    return { value: slope.exponent, error: slope.exponent_err };
  });

  for (const [name, truth] of [
    ["alpha", 0.5],
    ["z", 1.5],
  ]) {
    covering(`collapse, ${name}`, 60, truth, (normal) => {
      const blocks = [16, 64, 256].flatMap((L) =>
        blockRun({ L, times: logSpaced(3, 10 * L ** 1.5, 24), w2: familyVicsek, normal }),
      );
      return collapse(blocks, { y: "w2", power: 2 })[name];
    });
  }
});
