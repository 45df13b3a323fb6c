import assert from "node:assert/strict";
import fc from "fast-check";
import { deposition } from "horizon-lab";
import { agree, runner, trajectory } from "../support.js";

const run = runner(deposition);

describe("deposition", () => {
  for (const [dim, L] of [
    [2, 6],
    [3, 4],
  ]) {
    it(`stops each particle at its first contact with any before it, in ${dim}D`, async () => {
      const params = { dim, L, block: 2, method: "cautious", snapshots: [120], trials: 1 };
      const particles = (await run(params)).snapshots.objects();
      const gap = (a = 0, b = 0) => Math.min(Math.abs(a - b), L - Math.abs(a - b));
      particles.forEach((falling, i) => {
        const stops = particles
          .slice(0, i)
          .map(({ x, y, z }) => z + Math.sqrt(1 - gap(x, falling.x) ** 2 - gap(y, falling.y) ** 2));
        assert.ok(Math.abs(falling.z - Math.max(0.5, ...stops.filter(Number.isFinite))) < 1e-9);
      });
      assert.ok(particles.length > 600);
    });
  }

  it("gives the serial deposit on any number of threads", async () => {
    const cases = fc.record({
      dim: fc.constantFrom(2, 3),
      block: fc.constantFrom(1, 2, 6, 12),
      keep: fc.constantFrom("particles", "profile"),
      workers: fc.constantFrom(1, 2, 5),
    });
    await fc.assert(
      fc.asyncProperty(cases, async ({ workers, ...system }) => {
        const params = { ...system, L: 12, snapshots: [3, 30], trials: 1 };
        assert.deepEqual(
          trajectory(await run({ ...params, method: "cautious" }, workers)),
          trajectory(await run({ ...params, method: "queue" }, 1)),
        );
      }),
      { seed: 7, numRuns: 16 },
    );
  });

  it("fills about 15 % of space, as in cond-mat/9207014, by either method", async () => {
    const density = async (method) =>
      (await run({ method, duration: 60, trials: 6, trace: 0 })).summary.density;
    const [sequential, cautious] = [await density("sequential"), await density("cautious")];
    agree(sequential, cautious);
    assert.ok(Math.abs(sequential.value - 0.15) < 0.005 && sequential.error < 0.001);
  });

  it("has a profile that holds every particle", async () => {
    const { snapshots, summary } = await run({
      L: 16,
      keep: "profile",
      snapshots: [60],
      trials: 1,
    });
    const layers = snapshots.objects();
    const volume = layers.reduce((sum, { density }) => sum + density * 256 * 2 * layers[0].z, 0);
    assert.ok(Math.abs(volume / (Math.PI / 6) - summary.particles.value) < 1e-6);
  });

  it("has a third of three PEs at work, and refuses sectors that do not fit", async () => {
    const { summary } = await run({
      dim: 2,
      L: 3,
      block: 1,
      method: "cautious",
      duration: 500,
      trials: 8,
    });
    assert.ok(Math.abs(summary.u.value - 1 / 3) < 0.01);
    await assert.rejects(run({ L: 20, method: "cautious" }), /nearest sizes are 16 and 24/);
    await assert.rejects(run({ L: 4096 }), /Lower L = 4096/);
    await assert.rejects(run({ L: 1024, snapshots: [100] }), /at most 2000000/);
  });
});
