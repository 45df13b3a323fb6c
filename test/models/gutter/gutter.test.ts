import assert from "node:assert/strict";
import fc from "fast-check";
import { gutter } from "horizon-lab";
import { eventDriven } from "#dist/models/gutter/motion.js";
import { agree, runner } from "../support.js";

const run = runner(gutter);

describe("gutter", () => {
  it("passes a push along a row of balls, and back from the end", () => {
    const balls = { x: Float64Array.of(1, 3, 6), v: Float64Array.of(1, 0, 0), length: 8 };
    const motion = eventDriven(balls);
    assert.deepEqual(motion(3.5), { x: Float64Array.of(2, 5, 6.5), collisions: 2 });
    assert.deepEqual(motion(5), { x: Float64Array.of(2, 5, 7), collisions: 3 });
  });

  it("moves event by event as free points that swap labels", async () => {
    const fraction = fc.constantFrom(0.01, 0.5, 0.95);
    await fc.assert(
      fc.asyncProperty(fc.integer({ min: 1, max: 40 }), fraction, async (N, fraction) => {
        const { summary } = await run({ N, fraction, duration: 50, trials: 2 });
        assert.ok(summary.deviation.value < 1e-9);
      }),
      { seed: 2, numRuns: 20 },
    );
  });

  it("has the collision rate of Tonks's gas", async () => {
    const [N, fraction, duration] = [200, 0.6, 5];
    const density = fraction / (1 - fraction);
    const rate = density * ((N - 1) / Math.sqrt(Math.PI) + Math.sqrt(2 / Math.PI));
    agree((await run({ N, fraction, duration })).summary.collisions, rate * duration);
  });

  it("has an error in proportion to the time step", async () => {
    const deviation = async (dt) =>
      (await run({ N: 20, method: "time-driven", dt })).summary.deviation;
    const [coarse, fine] = [await deviation(0.004), await deviation(0.001)];
    agree(coarse, { value: 4 * fine.value, error: 4 * fine.error });
    assert.ok(fine.value > 10 * fine.error);
  });
});
