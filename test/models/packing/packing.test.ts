import assert from "node:assert/strict";
import { packing } from "horizon-lab";
import { runner } from "../support.js";

const run = runner(packing);

describe("packing", () => {
  it("closes a perfect crystal up again, as free-volume theory says: Z = 2 / (1 − φ / φ_max)", async () => {
    const { summary } = await run({ container: "hexagon", N: 91, growth: 1e-4, trials: 2 });
    const gap = 1 - summary.diameter.value ** 2;
    assert.ok(gap > 0 && Math.abs((summary.Z.value * gap) / 2 - 1) < 0.3);
  });

  it("leaves an impurity among disks that neither overlap nor cross the walls", async () => {
    const params = { container: "hexagon", N: 127, impurity: 1.3, trials: 1 };
    const jammed = await run(params);
    const disks = jammed.snapshots.objects();
    assert.deepEqual((await run({ ...params, method: "lazy" })).snapshots.objects(), disks);
    assert.ok(Math.abs(disks[0].radius / disks[1].radius - 1.3) < 1e-5);
    let contacts = 0;
    disks.forEach((a, i) => {
      for (const b of disks.slice(0, i)) {
        const gap = Math.hypot(a.x - b.x, a.y - b.y) - a.radius - b.radius;
        assert.ok(gap > -1e-5);
        contacts += Number(gap < 2e-3);
      }
      const out = Math.max(Math.abs(a.y), (Math.sqrt(3) * Math.abs(a.x) + Math.abs(a.y)) / 2);
      assert.ok(out + a.radius < 3 * Math.sqrt(3) + 0.5 + 1e-5);
      const row = (a.y - a.dy) / (Math.sqrt(3) / 2);
      assert.ok(Math.abs(row - Math.round(row)) < 1e-5);
    });
    assert.ok(contacts > disks.length, `only ${contacts} contacts`);
  });

  it("jams spheres that swell fast near random close packing, 0.64", async () => {
    const { summary } = await run({ dim: 3, N: 200, growth: 0.03, pressure: 1000, trials: 4 });
    assert.ok(Math.abs(summary.fraction.value - 0.635) < 0.015 && summary.overlap.value < 1e-9);
  });

  it("refuses what does not fill a hexagon or a box", async () => {
    await assert.rejects(run({ container: "hexagon", N: 11000 }), /10981 and 11347/);
    await assert.rejects(run({ container: "hexagon", dim: 3 }), /Use dim = 2/);
    await assert.rejects(run({ N: 10 }), /Use 19 balls or more/);
  });
});
