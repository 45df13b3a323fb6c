import assert from "node:assert/strict";
import { agree, at, engines, run } from "./support.js";

const deposition = { NV: Infinity, burnIn: 0 };

for (const engine of engines) {
  describe(`horizon, ${engine}: exact cases`, () => {
    for (const [L, u] of [
      [1, 1],
      [2, 1 / 2],
      [3, 1 / 3],
    ]) {
      it(`has u = 1/${L} on a ring of ${L}`, async () => {
        agree((await run({ engine, L, steps: 2000, trials: 8 })).summary.u, u);
      });
    }

    it("lets a lone PE always update, whatever its sites and window", async () => {
      for (const dim of [1, 2, 3]) {
        const { summary } = await run({ engine, dim, L: 1, NV: 2 ** dim, delta: 0.5, steps: 500 });
        assert.deepEqual([summary.u.value, summary.w.value], [1, 0]);
        agree(summary.rate, 1);
      }
    });

    for (const [increment, mean, variance] of [
      ["exponential", 1, 1],
      ["uniform", 1 / 2, 1 / 12],
      [1 / 8, 8 / 9, 4 / 5 - 64 / 81],
      [2, 1 / 3, 4 / 45],
    ]) {
      it(`deposits ${increment} increments with u = 1 and w² = σ² t (1 − 1/L)`, async () => {
        const params = { engine, ...deposition, increment, steps: 100, trials: 512 };
        const { series, summary } = await run({ ...params, L: 7 });
        assert.equal(summary.u.value, 1);
        for (const t of [1, 10, 100])
          agree(at(series, "w2", t), variance * t * (6 / 7), `t = ${t}`);
        agree((await run({ ...params, L: 1 })).summary.rate, mean);
      });
    }

    it("after one step, has the groups and extremes of exponential numbers", async () => {
      const L = 2001;
      const measure = ["width", "extremes", "groups"];
      const { summary } = await run({ engine, L, burnIn: 0, steps: 1, trials: 64, measure });
      const harmonic = Array.from({ length: L }, (_, i) => 1 / (i + 1)).reduce((a, b) => a + b);
      const slow = 1 - (1 - 1 / L) ** (L - 1); // 1 − 1/e for large L
      agree(summary.fSlow, slow, "fSlow");
      agree(summary.wa, 2 * (1 - 1 / L) ** L, "wa");
      agree(summary.above, harmonic - 1, "above");
      agree(summary.below, 1 - 1 / L, "below");
      agree(summary.rate, 1 / L, "rate");
      agree(summary.waFast, 1, "waFast"); // The exponential law has no memory.
      agree(summary.w2Fast, 2, "w2Fast");
    });

    it("from random times, first updates the local minima: 1 in 2 dim + 1", async () => {
      for (const dim of [1, 2, 3]) {
        const params = { engine, dim, L: 5, start: "random", spread: 7, burnIn: 0, steps: 1 };
        agree((await run({ ...params, trials: 256 })).summary.u, 1 / (2 * dim + 1), `dim = ${dim}`);
      }
    });

    it("starts over when it is resynchronized", async () => {
      const params = { engine, L: 50, NV: 3, delta: 4, burnIn: 0, steps: 110, trials: 256 };
      const times = [1, 3, 10, 100, 101, 103, 110];
      const { series, snapshots } = await run({
        ...params,
        resyncAt: 100,
        times,
        snapshots: [100, 101],
      });
      assert.equal(at(series, "u", 101).value, 1);
      for (const t of [1, 3, 10]) {
        for (const name of ["u", "w2", "rate"])
          agree(at(series, name, 100 + t), at(series, name, t), name);
      }
      const lowest = (t) =>
        Math.min(
          ...snapshots
            .objects()
            .filter((d) => d.t === t)
            .map((d) => d.tau),
        );
      assert.ok(lowest(101) > lowest(100) && lowest(101) < lowest(100) + 1);
    });

    it("advances the minimum at u times the mean increment", async () => {
      const { summary } = await run({
        engine,
        L: 20,
        NV: 4,
        delta: 3,
        increment: "uniform",
        steps: 2000,
      });
      agree(summary.rate, { value: summary.u.value / 2, error: summary.u.error / 2 });
    });

    it("accounts for every step as an update or a wait", async () => {
      const { summary } = await run({
        engine,
        L: 20,
        NV: 5,
        delta: 4,
        steps: 4000,
        measure: ["waits"],
      });
      agree(summary.pBorder, 2 / 5);
      const v = Object.fromEntries(
        Object.entries(summary).map(([name, { value }]) => [name, value]),
      );
      assert.ok(Math.abs(v.u + v.idleNeighbour + v.idleWindow - 1) < 1e-12);
      const waiting = (v.waitNeighbour - 1) * v.pNeighbour + (v.waitWindow - 1) * v.pWindow;
      agree(summary.u, 1 / (1 + waiting));
    });

    it("has the waits of two PEs that take turns", async () => {
      // After an update a PE is ahead with odds 1/2, and then waits for 2 of the other's on average.
      const { summary } = await run({ engine, L: 2, steps: 4000, measure: ["waits"] });
      agree(summary.pNeighbour, 1 / 2);
      agree(summary.waitNeighbour, 3);
      assert.equal(summary.pWindow.value, 0);
    });
  });
}

describe("horizon with Δ = 0", () => {
  it("has u = 1/L exactly", async () => {
    for (const [dim, L, NV] of [
      [1, 101, 1],
      [1, 10, 10],
      [1, 7, Infinity],
      [2, 5, 4],
      [3, 3, 1],
    ]) {
      const { summary } = await run({ dim, L, NV, delta: 0, steps: 500, trials: 4 });
      agree(summary.u, 1 / L ** dim);
      assert.equal(summary.u.error, 0);
    }
  });
});
