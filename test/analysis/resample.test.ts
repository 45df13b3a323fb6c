import assert from "node:assert/strict";
import fc from "fast-check";
import { average, resample } from "#dist/analysis/resample.js";
import { blockRun, close, normals } from "./synthetic.js";

const blocks = [
  { run: "a", trialBlock: 0, trials: 1, L: 10, u: 0 },
  { run: "a", trialBlock: 1, trials: 1, L: 10, u: 4 },
  { run: "a", trialBlock: 2, trials: 2, L: 10, u: 4 },
];

describe("average", () => {
  it("weights blocks by their trials", () => {
    const [{ u_err, ...rest }] = average(blocks).objects();
    assert.deepEqual(rest, { run: "a", L: 10, trials: 4, u: 3 });
    close(u_err, Math.sqrt((9 + 1 + 2) / 2 / 4), 1e-15);
  });

  it("estimates the variance without bias from very unequal blocks", () => {
    const normal = normals("unequal");
    const sets = 1000;
    let sum = 0;
    for (let i = 0; i < sets; i++) {
      const run = blockRun({
        times: [1],
        w2: () => 1,
        noise: 1,
        normal,
        blocks: [4, 4, 8, 16, 128],
      });
      sum += average(run).get("w2_err", 0) ** 2;
    }
    // With all 4 degrees of freedom, each estimate has a relative variance of 2 / 4.
    close((sum / sets) * 160, 1, 3 * Math.sqrt(2 / 4 / sets));
  });

  it("averages over time within each block if t is not in by", () => {
    const series = [1, 2].flatMap((t) => blocks.map((d) => ({ ...d, t, u: d.u + t })));
    assert.equal(average(series).numRows(), 2);
    const [plateau] = average(series, { by: "L" }).objects();
    assert.deepEqual(plateau, { ...average(blocks).object(0), u: 4.5 });
    assert.throws(() => average(series.slice(1)), /do not all have the same rows/);
  });

  it("refuses to mix runs, and to work without blocks", () => {
    const two = [...blocks, ...blocks.map((d) => ({ ...d, run: "b" }))];
    assert.throws(() => average(two, { by: "L" }), /2 runs share the point \(L = 10\)/);
    assert.throws(() => average(blocks.slice(2)), /one block/);
    assert.throws(() => average([{ u: 1 }]), /blocks: true/);
  });
});

describe("resample", () => {
  it("gives a mean exactly its standard error, for any blocks", () => {
    const block = fc.record({
      trials: fc.integer({ min: 1, max: 128 }),
      u: fc.integer({ min: 0, max: 99 }),
    });
    const property = fc.property(fc.array(block, { minLength: 2, maxLength: 30 }), (list) => {
      const rows = list.map((d, block) => ({ run: "a", trialBlock: block, ...d }));
      const { u, u_err = 0 } = average(rows).object(0);
      const found = resample(rows, { statistic: (table) => table.get("u", 0) });
      assert.equal(found.value, u);
      close(found.error, u_err, 1e-10);
    });
    fc.assert(property, { seed: 1, numRuns: 20 });
  });

  it("cancels noise within a run, and adds it between runs", () => {
    const normal = normals("shared");
    const rows = [1, 2].flatMap((L) =>
      blockRun({ L, times: [1, 2], w2: (t) => t, normal, memory: 1 }),
    );
    const { within, between } = resample(rows, {
      statistic: (table) => {
        const [a, b, c] = table.array("w2");
        return { within: b / a, between: c - a };
      },
    });
    close(within.error, 0, 1e-14);
    const errors = average(rows).array("w2_err");
    close(between.error, Math.hypot(errors[0], errors[2]), 1e-12);
  });

  it("varies independent points, however many, the same way each time", () => {
    const rows = Array.from({ length: 900 }, () => ({ u: 1, u_err: 0.1 }));
    const sum = () =>
      resample(rows, { statistic: (table) => table.array("u").reduce((a, b) => a + b) });
    close(sum().error, 3, (3 * 3) / Math.sqrt(2 * 512));
    assert.deepEqual(sum(), sum());
  });

  it("names a statistic that some resamples cannot give", () => {
    const statistic = (table) => ({ root: Math.sqrt(table.get("u", 0) - 2.9) });
    assert.throws(() => resample(blocks, { statistic }), /root is NaN in \d+ of 128/);
  });
});
