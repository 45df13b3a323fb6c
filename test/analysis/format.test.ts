import assert from "node:assert/strict";
import fc from "fast-check";
import { formatEstimate } from "#dist/analysis/format.js";

describe("formatEstimate", () => {
  for (const [value, error, text] of [
    [0.24641, 3e-6, "0.246410(3)"],
    [2.0245, 0.0015, "2.0245(15)"],
    [1, 0.096, "1.00(10)"],
    [1, 0.0296, "1.00(3)"],
    [12.34, 1.5, "12.3(1.5)"],
    [1234, 56, "1230(60)"],
    [1.5e-7, 1.2e-8, "1.50(12)e-7"],
    [-0.001, 0.3, "0.0(3)"],
    [3.8, 210, "3.8 ± 210"],
    [0.5, 0, "0.5"],
    [0.5, Infinity, "0.5 ± ∞"],
    [-Infinity, 1, "-∞"],
  ]) {
    it(`writes ${text}`, () => assert.equal(formatEstimate({ value, error }), text));
  }

  it("loses only a small part of the error in rounding", () => {
    const between = (min, max) => fc.double({ min, max, noNaN: true });
    const property = fc.property(
      between(-10, 10),
      fc.integer({ min: -30, max: 30 }),
      between(-9, -1),
      (x, power, precision) => {
        const [value, error] = [x * 10 ** power, 10 ** (power + precision)];
        const text = formatEstimate({ value, error });
        assert.ok(Math.abs(Number(text.replace(/\(.*\)| ±.*/, "")) - value) <= error / 5, text);
      },
    );
    fc.assert(property, { seed: 1 });
  });
});
