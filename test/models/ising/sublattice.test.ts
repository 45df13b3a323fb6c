import assert from "node:assert/strict";
import { ising } from "horizon-lab";
import { agree, at, runner } from "../support.js";

const run = (params) => runner(ising)({ dim: 3, method: "sublattice", trials: 8, ...params });

describe("ising, sublattice", () => {
  const system = { L: 32, block: 8, times: [2, 8] };

  it("keeps the time with each bound, and with eight colours", async () => {
    const reference = await run({ ...system, method: "serial", trials: 32 });
    for (const choice of [{ bound: "fixed" }, { bound: "learnt" }, { colours: 8 }]) {
      const { series } = await run({ ...system, block: 16, ...choice, trials: 16 });
      agree(at(series, "m", 8), at(reference.series, "m", 8), JSON.stringify(choice));
    }
  });

  it("pays in null events for each global reduction that it saves", async () => {
    const [global, learnt, fixed] = await Promise.all(
      ["global", "learnt", "fixed"].map(async (bound) => (await run({ ...system, bound })).summary),
    );
    assert.ok(global.u.value > learnt.u.value && learnt.u.value > 2 * fixed.u.value);
    assert.equal(global.reductions.value, global.cycles.value + 1);
    assert.ok(learnt.reductions.value < global.reductions.value / 5);
    assert.deepEqual([fixed.reductions.value, fixed.exceeded.value], [0, 0]);
  });

  it("counts each time a learnt bound is passed, less often with a wider tolerance", async () => {
    const passed = async (tolerance) =>
      (await run({ ...system, bound: "learnt", tolerance })).summary.exceeded.value;
    const [tight, wide] = [await passed(0.001), await passed(0.5)];
    assert.ok(tight > 10 * wide && wide > 0, `${tight}, ${wide}`);
  });

  it("has no null event if all subcells have the same rate", async () => {
    const { summary } = await run({ L: 8, Ly: 4, Lz: 12, block: 2, K: 0, duration: 50 });
    assert.equal(summary.u.value, 1);
    agree(summary.events, 0.5 * 8 * 4 * 12 * 50);
  });

  it("refuses a size that holds no whole chessboard, and names the nearest that do", async () => {
    await assert.rejects(run({ L: 40, block: 8 }), /L must be a multiple of 16.*32 and 48/);
    await assert.rejects(run({ L: 32, Lz: 8, block: 8 }), /Lz must be .* nearest size is 16/);
    await assert.rejects(run({ colours: 4 }), /colours must be 2 or 8 for dim = 3/);
    await assert.rejects(run({ L: 2048 }), /holds at most 1073741824/);
    await assert.rejects(run({ arrival: "uniform" }), /needs Poisson arrivals/);
  });
});
