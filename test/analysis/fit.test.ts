import assert from "node:assert/strict";
import { from } from "arquero";
import fc from "fast-check";
import { fit } from "#dist/analysis/fit.js";
import { close, covers, names, noisyCurve, normals } from "./synthetic.js";

// By hand: a = 1.1, b = 1.1, the residuals are -0.1, 0.8, -1.3, 0.6, and their squares sum to 2.7.
const rows = [
  { x: 0, y: 1, dy: 0.5 },
  { x: 1, y: 3, dy: 0.5 },
  { x: 2, y: 2, dy: 0.5 },
  { x: 3, y: 5, dy: 0.5 },
];
const line = { y: "y", model: "a + b * x", start: { a: 0, b: 0 } };
const weighted = { ...line, error: "dy" };

describe("fit", () => {
  it("gives the textbook straight line with absolute errors", () => {
    const result = fit(from(rows), weighted);
    close(result.params.a.value, 1.1, 1e-12);
    close(result.params.b.error, Math.sqrt(0.05), 1e-12);
    [0.175, -0.075, -0.075, 0.05].forEach((x, i) => close(result.covariance.flat()[i], x, 1e-12));
    close(result.chi2, 10.8, 1e-12);
    close(result.pValue, Math.exp(-5.4), 1e-8);
    close(result.aicc, 10.8 + 4 + 12, 1e-12);
    close(result.residuals.get("pull", 2), -2.6, 1e-12);
    assert.equal(result.dof, 2);
    assert.deepEqual(names(result), ["poor-fit"]);
    assert.match(String(result), /b {2}1\.10\(22\)[^]*absolute[^]*poor-fit/);
  });

  it("scales errors by the residuals, and widens the band by Student's t", () => {
    const result = fit(rows, line);
    close(result.params.b.error, Math.sqrt(1.35 / 5), 1e-12);
    assert.ok(Number.isNaN(result.pValue));
    assert.match(String(result), /scaled by the residuals/);
    const [centre] = result.predict({ x: [1.5] }, { level: 0.95 }).objects();
    close(centre.fit, 2.75, 1e-12);
    close(centre.upper - centre.fit, 4.302653 * Math.sqrt(1.35 / 4), 1e-5);
  });

  it("weights by 1 / y on request, and judges held-out points", () => {
    const result = fit(
      { y: [1, 2, 4] },
      { y: "y", model: "a", start: { a: 1 }, weights: "relative", exclude: [2] },
    );
    close(result.params.a.value, 1.2, 1e-12);
    close(result.predict([{ y: 4 }]).get("relative", 0), 0.7, 1e-12);
  });

  it("selects by range, index and test, and respects a filtered table", () => {
    for (const selection of [
      { range: [0, 2] },
      { range: { y: [-Infinity, 4] } },
      { exclude: [3] },
      { exclude: (d) => d.x > 2 },
    ]) {
      close(fit(rows, { ...line, ...selection }).params.b.value, 0.5, 1e-12);
    }
    close(fit(from(rows).filter("d.x < 3"), line).params.b.value, 0.5, 1e-12);
  });

  it("holds fixed parameters, even all of them", () => {
    const result = fit(rows, { ...weighted, fixed: { a: 0 } });
    assert.deepEqual(result.params.a, { value: 0, error: 0 });
    close(result.params.b.value, 22 / 14, 1e-12);
    const none = fit(rows, { ...weighted, start: { a: 1, b: 1 }, fixed: ["a", "b"] });
    assert.deepEqual([none.chi2, none.dof, none.converged], [12, 4, true]);
    assert.deepEqual(none.at({ x: 9 }), { value: 10, error: 0 });
  });

  it("finds the constrained minimum for any bound, from a formula or a function", () => {
    const property = fc.property(
      fc.integer({ min: 0, max: 20 }),
      fc.boolean(),
      (tenths, asFunction) => {
        const top = tenths / 10 + 0.05;
        const guarded = (d, p) =>
          p.b < 0 || p.b > top ? assert.fail(`b = ${p.b}`) : p.a + p.b * d.x;
        const result = fit(rows, {
          ...line,
          model: asFunction ? guarded : line.model,
          bounds: { b: [0, top] },
        });
        const b = Math.min(top, 1.1);
        close(result.params.b.value, b, 1e-8);
        close(result.params.a.value, 2.75 - 1.5 * b, 1e-8);
        assert.deepEqual(names(result), top < 1.1 ? ["at-bound"] : []);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 40 });
  });

  it("does not depend on the units of x and y", () => {
    const data = noisyCurve((L) => 2 * Math.exp(-L / 300), 0.01, normals("units"));
    const tau = (sx, sy, model) => {
      const scaled = data.map((d) => ({ L: d.L * sx, u: d.u * sy }));
      return fit(scaled, { y: "u", model, start: { A: sy, tau: 100 * sx } }).params.tau;
    };
    const plain = tau(1, 1, "A * exp(-L / tau)");
    const power = fc.integer({ min: -30, max: 30 }).map((n) => 10 ** n);
    const property = fc.property(power, power, (sx, sy) => {
      for (const model of ["A * exp(-L / tau)", (d, p) => p.A * Math.exp(-d.L / p.tau)]) {
        const { value, error } = tau(sx, sy, model);
        close(value / sx / plain.value, 1, 1e-8);
        close(error / sx / plain.error, 1, 1e-6);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 30 });
  });

  it("differentiates a function by a parameter that ends at zero", () => {
    const result = fit(
      { x: [-1, 0, 1], y: [1, 2, 1] },
      { ...line, model: (d, p) => p.a + p.b * d.x, start: { a: 1, b: 1 } },
    );
    close(result.params.b.error, Math.sqrt(1 / 3), 1e-6);
    assert.deepEqual([result.variables, result.warnings], [["x"], []]);
  });

  it("fits Eq. 12 in two variables that reach infinity", () => {
    const normal = normals("Eq. 12");
    const u = (NV, delta) =>
      (1 / (1 + 3 / NV ** 0.715)) ** (1 / (1 + 2 / delta ** 0.75)) / (1 + 3.47 / delta ** 0.84);
    const data = [1, 10, 100, Infinity].flatMap((NV) =>
      [1, 3, 10, 100, Infinity].map((delta) => ({
        NV,
        delta,
        u: u(NV, delta) * (1 + 0.002 * normal()),
      })),
    );
    const result = fit(data, {
      y: "u",
      weights: "relative",
      model: "(1 / (1 + c1 / NV^e1))^(1 / (1 + c5 / delta^e5)) / (1 + c3 / delta^e3)",
      start: { c1: 1, e1: 1, c3: 1, e3: 1, c5: 1, e5: 1 },
    });
    assert.deepEqual(result.warnings, []);
    for (const [name, truth] of Object.entries({ c1: 3, e1: 0.715, e3: 0.84, c5: 2 }))
      covers(result.params[name], truth);
    assert.deepEqual(result.at({ NV: Infinity, delta: Infinity }), { value: 1, error: 0 });
  });

  it("names a singular covariance, and keeps the errors that are determined", () => {
    const result = fit(rows, { ...weighted, model: "a + c + b * x", start: { a: 0, b: 0, c: 0 } });
    assert.match(result.warnings[0].message, /do not determine a, c\./);
    close(result.params.b.error, Math.sqrt(0.05), 1e-10);
    close(result.at({ x: 0 }).error, Math.sqrt(0.175), 1e-10);
    assert.equal(JSON.parse(JSON.stringify(result)).params.a.error, "Infinity");
  });

  it("names a search that does not converge", () => {
    const slow = fit(rows, {
      ...line,
      model: "a * exp(b * x)",
      start: { a: 9, b: 5 },
      maxIterations: 2,
    });
    assert.deepEqual([slow.converged, names(slow)], [false, ["no-convergence"]]);
    // The best saturating curve through a convex one lies at a → ∞.
    const endless = fit(
      { x: [1, 2, 3, 4], y: [1, 4, 9, 16] },
      { y: "y", model: "a * (1 - exp(-b * x))", start: { a: 9, b: 1 }, bounds: { b: [0, 9] } },
    );
    assert.notDeepEqual(endless.warnings, []);
  });

  it("names too few points", () => {
    assert.deepEqual(names(fit(rows.slice(2), weighted)), ["too-few-points"]);
    assert.ok(Number.isNaN(fit(rows.slice(2), line).params.a.error));
    for (const few of [[], rows.slice(3)])
      assert.throws(() => fit(few, line), { problem: "too-few-points" });
  });

  it("refuses bad values by name, unless they are left out", () => {
    for (const [change, problem] of [
      [{ dy: 0 }, "bad-error"],
      [{ dy: NaN }, "bad-error"],
      [{ dy: -1 }, "bad-error"],
      [{ y: NaN }, "bad-value"],
      [{ y: null }, "bad-value"],
      [{ x: "2" }, "bad-value"],
      [{ x: Infinity }, "model-not-finite"],
    ]) {
      const spoilt = rows.with(2, { ...rows[2], ...change });
      assert.throws(() => fit(spoilt, weighted), { problem, message: /row 2/ });
      assert.equal(fit(spoilt, { ...weighted, exclude: [2] }).dof, 1);
    }
  });

  it("refuses wrong calls", () => {
    for (const [change, message] of [
      [{ errors: "dy" }, /no option "errors"/],
      [{ y: "u" }, /"u", but the columns are x, y, dy/],
      [{ start: { a: 0 } }, /"b".*give it a value in start/],
      [{ start: { a: 0, b: 0, c: 0 } }, /"c".*used by the formula/],
      [{ start: { a: NaN, b: 0 } }, /a is NaN/],
      [{ bounds: { b: [1, 2] } }, /within its bounds/],
      [{ bounds: { c: [1, 2] } }, /one of the parameters/],
      [{ range: [2, 1] }, /low ≤ high/],
      [{ exclude: [4] }, /from 0 to 3/],
      [{ model: () => undefined }, /must return a number/],
    ]) {
      assert.throws(() => fit(rows, { ...line, ...change }), message);
    }
    assert.throws(() => fit(Promise.resolve(rows), line), /await it/);
  });

  it("can be repeated from the data and options that it keeps", () => {
    const first = fit(from(rows), { ...weighted, exclude: [1] });
    assert.deepEqual(fit(first.data, first.options).toJSON(), first.toJSON());
  });
});
