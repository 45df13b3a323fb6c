import assert from "node:assert/strict";
import fc from "fast-check";
import { billiards } from "horizon-lab";
import { runner, trajectory } from "../support.js";

const run = runner(billiards);

/** The rule itself: find the first collision among all pairs, move all balls, and repeat. */
function plain(balls, side, duration) {
  const dot = (a, b) => a.reduce((sum, x, k) => sum + x * b[k], 0);
  const apart = (a, b) => a.r.map((x, k) => x - b.r[k] - side * Math.round((x - b.r[k]) / side));
  const closing = (a, b) => a.v.map((v, k) => v - b.v[k]);
  for (let t = 0; t < duration;) {
    // Steps are short enough for the nearest image to be the only one that matters.
    let [wait, pair] = [Math.min(0.1, duration - t)];
    balls.forEach((a, i) => {
      for (const b of balls.slice(0, i)) {
        const [r, v] = [apart(a, b), closing(a, b)];
        const root = Math.sqrt(dot(r, v) ** 2 - dot(v, v) * (dot(r, r) - 1));
        const time = (-dot(r, v) - root) / dot(v, v);
        if (dot(r, v) < 0 && time < wait) [wait, pair] = [time, [a, b]];
      }
    });
    for (const ball of balls) ball.r = ball.r.map((x, k) => x + wait * ball.v[k]);
    t += wait;
    if (!pair) continue;
    const r = apart(...pair);
    const kick = dot(r, closing(...pair));
    pair.forEach((ball, i) => (ball.v = ball.v.map((v, k) => v + (i ? kick : -kick) * r[k])));
  }
  return balls;
}

function ballsAt({ snapshots, params }, time) {
  const axes = ["x", "y", "z"].slice(0, params.dim);
  return snapshots
    .objects()
    .filter(({ t }) => t === time)
    .map((d) => ({ r: axes.map((axis) => d[axis]), v: axes.map((axis) => d[`v${axis}`]) }));
}

const sideOf = ({ N, dim, fraction }) => ((N * Math.PI) / (2 * dim) / fraction) ** (1 / dim);

describe("billiards", () => {
  for (const dim of [2, 3]) {
    it(`follows a plain simulation of all pairs in ${dim}D`, async () => {
      const ours = await run({ dim, N: 32, snapshots: [0, 1.5], trials: 1 });
      assert.ok(ours.summary.collisions.value > 20);
      const theirs = plain(ballsAt(ours, 0), sideOf(ours.params), 1.5);
      ballsAt(ours, 1.5).forEach(({ v }, i) =>
        v.forEach((part, k) => assert.ok(Math.abs(part - theirs[i].v[k]) < 1e-6)),
      );
    });
  }

  it("has one trajectory by both methods, with its energy kept and no overlap", async () => {
    const systems = fc.record({
      dim: fc.constantFrom(2, 3),
      N: fc.integer({ min: 70, max: 108 }),
      fraction: fc.constantFrom(0.001, 0.1, 0.4),
    });
    await fc.assert(
      fc.asyncProperty(systems, async (system) => {
        const params = { ...system, snapshots: [60], trials: 1 };
        const lazy = await run({ ...params, method: "lazy" });
        assert.deepEqual(trajectory(await run(params)), trajectory(lazy));
        const [balls, side] = [ballsAt(lazy, 60), sideOf(system)];
        const energy = balls.flatMap(({ v }) => v).reduce((sum, v) => sum + v * v, 0);
        assert.ok(Math.abs(energy / (system.dim * system.N) - 1) < 1e-12);
        balls.forEach((a, i) => {
          for (const b of balls.slice(0, i)) {
            const gaps = a.r.map((x, k) => Math.abs(x - b.r[k]));
            assert.ok(Math.hypot(...gaps.map((gap) => Math.min(gap, side - gap))) > 1 - 1e-9);
          }
        });
      }),
      { seed: 3, numRuns: 12 },
    );
  });

  for (const [name, dim, fraction, Z] of [
    ["Carnahan and Starling", 3, 0.15, (f) => (1 + f + f ** 2 - f ** 3) / (1 - f) ** 3],
    ["Carnahan and Starling", 3, 0.35, (f) => (1 + f + f ** 2 - f ** 3) / (1 - f) ** 3],
    ["Henderson", 2, 0.4, (f) => (1 + f ** 2 / 8) / (1 - f) ** 2],
  ]) {
    it(`is within 1 % of the pressure of ${name} at ${fraction}`, async () => {
      const { summary } = await run({ dim, N: 500, fraction, duration: 30, trials: 8 });
      assert.ok(
        Math.abs(summary.Z.value / Z(fraction) - 1) + (2 * summary.Z.error) / Z(fraction) < 0.01,
      );
    });
  }

  it("refuses balls that do not fit, and says what would", async () => {
    await assert.rejects(run({ N: 10 }), /Use 31 balls or more/);
    await assert.rejects(run({ N: 501, fraction: 0.6 }), /use N = 864/);
    await assert.rejects(run({ burnIn: 10 }), /leaves no time after burnIn/);
  });
});
