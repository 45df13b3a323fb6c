import assert from "node:assert/strict";
import { wireless } from "horizon-lab";
import { agree, at, runner, trajectory } from "../support.js";

const run = runner(wireless);
const small = { L: 6, N: 200, channels: 16, duration: 20 };

describe("wireless", () => {
  it("makes the same decisions and counts with sectors or a scan, lazily or ahead", async () => {
    for (const allocation of ["segregation", "fixed"]) {
      const params = { ...small, allocation, speed: 1, contrast: 0.5, snapshots: [20], trials: 2 };
      const [fast, slow] = [
        await run(params),
        await run({ ...params, search: "scan", count: "lazy" }),
      ];
      assert.deepEqual(
        [trajectory(fast), fast.summary.waiting],
        [trajectory(slow), slow.summary.waiting],
      );
      assert.ok(
        fast.summary.waiting.value > 0 && fast.summary.looks.value < slow.summary.looks.value / 3,
      );
    }
  });

  it("keeps those waiting who exceed a cell's fixed channels, if they try again at once", async () => {
    const [N, p] = [80, 0.5 / 16];
    let [chance, excess] = [(1 - p) ** N, 0];
    for (let n = 1; n <= N; n++)
      excess += Math.max(0, n - 2) * (chance *= ((N - n + 1) * p) / (n * (1 - p)));
    const params = {
      L: 4,
      N,
      channels: 8,
      allocation: "fixed",
      retry: 0.005,
      duration: 16,
      trials: 16,
    };
    const { summary } = await run(params);
    agree(summary.active, N / 2, "active");
    agree(summary.waiting, 16 * excess, "waiting");
    assert.equal(summary.disturbed.value, 0);
  });

  it("never gives a channel to two users at rest who would disturb each other", async () => {
    const users = (
      await run({ ...small, speed: 0, snapshots: [20], trials: 1 })
    ).snapshots.objects();
    const talking = users.filter(({ channel }) => channel >= 0);
    const gap = (a, b) => Math.min(Math.abs(a - b), 6 - Math.abs(a - b));
    for (const a of talking) {
      for (const b of talking.filter((b) => b !== a && b.channel === a.channel))
        assert.ok(
          Math.hypot(gap(a.x, Math.floor(b.x) + 0.5), gap(a.y, Math.floor(b.y) + 0.5)) >= 1.5,
        );
    }
    assert.ok(talking.length > 50);
  });

  it("starts with neighbours sharing a quarter of their channels, and segregates them", async () => {
    const { series } = await run({ ...small, times: [0, 20], trials: 16 });
    agree(at(series, "shared", 0), 1 / 4);
    assert.ok(at(series, "shared", 20).value < 1 / 8);
  });

  it("refuses a grid without the fixed pattern", async () => {
    await assert.rejects(run({ L: 5 }), /nearest sizes are 4 and 6/);
    await assert.rejects(run({ channels: 30 }), /channels must be a multiple of 4/);
  });
});
