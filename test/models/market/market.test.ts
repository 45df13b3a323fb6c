import assert from "node:assert/strict";
import { market } from "horizon-lab";
import { agree, at, runner, trajectory } from "../support.js";

const run = runner(market);

describe("market", () => {
  it("has one trajectory by the scan and by the tree", async () => {
    assert.deepEqual(
      trajectory(await run({ method: "scan", trials: 4 })),
      trajectory(await run({ trials: 4 })),
    );
  });

  for (const method of ["tree", "classes", "time-driven"]) {
    it(`${method}: without a discount, customers leave at the rates of their savings`, async () => {
      // With one friend, the saving is 0.1 dollars times a geometric number of minutes, rounded up.
      const params = { method, friends: 1, price: 2, discount: 0, start: 1, times: [1], dt: 0.001 };
      const q = Math.exp(-10 / 40);
      let stay = q ** 20 * Math.exp(-0.5 * 20);
      for (let k = 1; k <= 20; k++) stay += q ** (k - 1) * (1 - q) * Math.exp(-0.5 * k);
      agree((await run(params)).summary.share, stay);
    });

    it(`${method}: tips as the scan does`, async () => {
      const params = { start: 0.3, times: [0.5, 2] };
      const [ours, scan] = [
        await run({ ...params, method }),
        await run({ ...params, method: "scan", seed: 2 }),
      ];
      for (const t of [0.5, 2]) agree(at(ours.series, "share", t), at(scan.series, "share", t));
    });
  }

  it("refuses a step that is too long for a probability", async () => {
    await assert.rejects(run({ method: "time-driven", dt: 1 }), /Use at most 0.1/);
  });
});
