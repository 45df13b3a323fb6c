import assert from "node:assert/strict";
import { effectiveExponents } from "#dist/analysis/effective-exponents.js";
import { powerLaw } from "#dist/analysis/power-law.js";
import { average, resample } from "#dist/analysis/resample.js";
import { blockRun, close, covers, logSpaced, names, normals } from "./synthetic.js";

const times = logSpaced(10, 1e4, 25);
const growth = { x: "t", y: "w2", power: 2 };
const exact = (w2) => times.map((t) => ({ t, w2: w2(t) }));

describe("powerLaw", () => {
  it("has a band no wider than the data's errors, however loosely ω is determined", () => {
    const w2 = (t) => t ** (2 / 3) * (1 + 0.2 / t ** 0.5);
    const normal = normals("band");
    for (let set = 0; set < 3; set++) {
      const blocks = blockRun({ times: logSpaced(10, 1e4, 10), w2, normal });
      const law = powerLaw(blocks, { ...growth, correction: "power" });
      // Four parameters smooth ten strongly correlated points only a little.
      close(law.at(law.points[4]).error / law.points[4].w2_err, 0.9, 0.2);
    }
  });

  it("recovers each form from exact data", () => {
    close(
      powerLaw(
        exact((t) => 3 * t ** -0.4),
        { x: "t", y: "w2" },
      ).exponent.value,
      -0.4,
      1e-10,
    );
    const offset = powerLaw(
      exact((t) => 0.2 * t ** (2 / 3) + 0.8),
      { ...growth, correction: "constant" },
    );
    close(offset.exponent.value, 1 / 3, 1e-9);
    close(offset.params.C.value, 0.8, 1e-8);
    const corrected = exact((t) => t ** (2 / 3) * (1 + 2 / t ** 0.6));
    close(powerLaw(corrected, { ...growth, omega: 0.6 }).params.B.value, 2, 1e-8);
    close(powerLaw(corrected, { ...growth, correction: "power" }).params.omega.value, 0.6, 1e-7);
  });

  it("does not trust a time series without its blocks", () => {
    const blocks = blockRun({ times, w2: (t) => t ** (2 / 3), normal: normals("series") });
    const law = powerLaw(blocks, growth);
    assert.deepEqual([law.errors, law.warnings, law.aicc], ["resampled", [], NaN]);
    covers(law.exponent, 1 / 3);
    assert.ok(law.expectedChi2 < law.dof / 2);

    const naive = (table) => powerLaw(table, { ...growth, error: "w2_err" });
    assert.deepEqual(
      [names(naive(average(blocks))), naive(average(blocks)).pValue],
      [["correlated-points"], NaN],
    );
    const byHand = resample(blocks, { statistic: (table) => naive(table).exponent.value });
    close(byHand.error / law.exponent.error, 1, 1e-3);
  });

  it("has a p-value that holds for correlated points", () => {
    const normal = normals("p-value");
    const pValue = (w2) =>
      powerLaw(blockRun({ times: logSpaced(10, 1e4, 12), w2, normal }), growth).pValue;
    const sets = 100;
    const low = Array.from({ length: sets }, () => pValue((t) => t ** (2 / 3))).filter(
      (p) => p < 0.25,
    );
    close(low.length / sets, 0.25, 3 * Math.sqrt((0.25 * 0.75) / sets));
    assert.ok(pValue((t) => t ** (2 / 3) + 1) < 1e-3);
  });

  it("names mixed curves, few blocks and values without a logarithm", () => {
    const normal = normals("mixed");
    const two = [1, 2].flatMap((L) =>
      blockRun({ L, times, w2: (t) => L * t, normal, blocks: [4, 4, 4] }),
    );
    assert.deepEqual(names(powerLaw(two, growth)), ["few-blocks", "poor-fit", "mixed-curves"]);
    assert.throws(
      () =>
        powerLaw(
          exact((t) => t - 10),
          growth,
        ),
      /w2 is 0 in row 0/,
    );
    assert.throws(
      () =>
        powerLaw(
          exact((t) => t),
          { ...growth, range: [0, 10] },
        ),
      { problem: "too-few-points" },
    );
  });
});

describe("effectiveExponents", () => {
  const table = { L: [4, 1, 2], w: [8, 1, 2], dw: [0.8, 0.1, 0.2] };
  const columns = { x: "L", y: "w", error: "dw" };

  it("takes slopes between neighbours, or over a span", () => {
    const slopes = effectiveExponents(table, columns).objects();
    assert.deepEqual(
      slopes.map((d) => [d.from, d.to, d.exponent]),
      [
        [1, 2, 1],
        [2, 4, 2],
      ],
    );
    close(slopes[0].exponent_err, (0.1 * Math.SQRT2) / Math.LN2, 1e-14);
    const wide = effectiveExponents(table, { ...columns, span: 3 }).objects();
    assert.deepEqual(
      wide.map((d) => [d.L, d.exponent]),
      [[2, 1.5]],
    );
    assert.throws(() => effectiveExponents(table, { ...columns, span: 5 }), {
      problem: "too-few-points",
    });
  });

  it("keeps curves apart, and cancels the noise that their points share", () => {
    const normal = normals("curves");
    const blocks = [1, 2].flatMap((L) =>
      blockRun({ L, times, w2: (t) => t ** L, normal, memory: 1 }),
    );
    const slopes = effectiveExponents(blocks, { ...growth, by: "L" }).objects();
    assert.equal(slopes.length, 48);
    for (const { L, exponent, exponent_err } of slopes) {
      close(exponent, L / 2, 1e-12);
      close(exponent_err, 0, 1e-12);
    }
    assert.throws(() => effectiveExponents(blocks, growth), /tell curves apart/);
  });
});
