import assert from "node:assert/strict";
import fc from "fast-check";
import { evaluate } from "#dist/analysis/evaluate.js";
import { compileFormula } from "#dist/analysis/formula/compile.js";
import { FUNCTIONS } from "#dist/analysis/formula/operations.js";
import { formulaNames, parseFormula } from "#dist/analysis/formula/parse.js";
import { close } from "./synthetic.js";

const valueOf = (model, row = { x: 3 }) => evaluate([row], { model }).get("fit", 0);
const curveOf = (model, free, x) => compileFormula(parseFormula(model), free, () => x, 1);

describe("formulas", () => {
  for (const [model, value] of [
    ["-x^2", -9],
    ["(-x)^2", 9],
    ["2^x^2", 512],
    ["2^-1^2", 0.5],
    ["2 * -x**2 + 1", -17],
    ["--x^2", 9],
    ["12 / x / 2 - 1 - 1", 0],
    ["cos(pi) + max(x, 1e1) + .5", 9.5],
    ["x < 3 ? 1 : x >= 3 ? 2 : 3", 2],
    ["1^Infinity", 1],
  ]) {
    it(`reads ${model} as ${value}`, () => assert.equal(valueOf(model), value));
  }

  it("takes Greek and quoted column names", () => {
    assert.equal(valueOf('Δ * "w^2 (mm)"^2', { Δ: 2, "w^2 (mm)": 3 }), 18);
    assert.deepEqual(formulaNames("a + b * sin(pi * x) / a"), ["a", "b", "x"]);
  });

  it("refuses what is not arithmetic, and says why", () => {
    for (const [model, message] of [
      ["process.exit(1)", /name of a function/],
      ["constructor(x)", /no function constructor/],
      ["x.length", /Only numbers/],
      ["2 x", /operator is missing/],
      ["x % 2", /no operator %/],
      ["x ^", /after \^/],
      ["(x", /Unclosed/],
      ["exp(x, 1)", /takes 1 argument, not 2/],
      [" ", /empty/],
      ["(".repeat(1e5) + "x" + ")".repeat(1e5), /limit is 2000/],
      ["(".repeat(500) + "x" + ")".repeat(500), /nested more than 100/],
    ]) {
      assert.throws(() => valueOf(model), { problem: "bad-formula", message });
    }
    assert.throws(() => valueOf("toString"), { problem: "unknown-column" });
  });

  it("has derivatives that agree with differences, for every function", () => {
    const models = [...FUNCTIONS].map(
      ([name, { bySecond }]) => `${name}(a * x${bySecond ? ", b + 1" : " / (1 + b)"})`,
    );
    models.push("min(b + 1, a * x) + max(b + 1, a * x)", "x < 0.5 ? a^b : -a / b");
    const unit = fc.double({ min: 0.1, max: 0.9, noNaN: true });
    const property = fc.property(unit, unit, unit, (a, b, x) => {
      for (const model of models) {
        const curve = curveOf(model, ["a", "b"], x);
        const at = (da, db) => curve.values([a + da, b + db])[0];
        const [byA, byB] = curve.derivatives([a, b]);
        close(byA[0], (at(1e-6, 0) - at(-1e-6, 0)) / 2e-6, 1e-6);
        close(byB[0], (at(0, 1e-6) - at(0, -1e-6)) / 2e-6, 1e-6);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 20 });
  });

  it("takes limits at an infinite or zero column", () => {
    for (const [model, x, value] of [
      ["c / x^e", Infinity, 0],
      ["c * x^-e", Infinity, 0],
      ["c * exp(-e * x)", Infinity, 0],
      ["(1 / (1 + c / x^e))^e", Infinity, 1],
      ["1 / (1 + c / x^e)", 0, 0],
      ["c * x^e", 0, 0],
    ]) {
      const curve = curveOf(model, ["c", "e"], x);
      assert.deepEqual(
        [curve.values([2, 0.8]), ...curve.derivatives([2, 0.8])].map(([y]) => y),
        [value, 0, 0],
        model,
      );
    }
  });
});

describe("evaluate", () => {
  it("adds a column, from a formula or a function", () => {
    const params = { c: 3, e: 0.5 };
    for (const model of ["1 / (1 + c / NV^e)", (d, p) => 1 / (1 + p.c / d.NV ** p.e)]) {
      assert.deepEqual(evaluate({ NV: [1, 9, Infinity] }, { model, params, as: "u" }).objects(), [
        { NV: 1, u: 0.25 },
        { NV: 9, u: 0.5 },
        { NV: Infinity, u: 1 },
      ]);
    }
  });
});
