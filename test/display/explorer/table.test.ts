import assert from "node:assert/strict";
import fc from "fast-check";
import { averageBlocks } from "#dist/analysis/blocks/average-blocks.js";
import { packRuns, unpackBlocks } from "#dist/display/explorer/table.js";
import { normals } from "../../analysis/synthetic.js";
import { near } from "./support.js";

describe("a packed block table", () => {
  it("keeps means and errors to rounding, and each block's share to a thousandth", () => {
    const run = fc.array(fc.integer({ min: 1, max: 200 }), { minLength: 2, maxLength: 30 });
    const runs = fc.array(run, { minLength: 1, maxLength: 3 });
    const property = fc.property(runs, fc.integer({ min: -30, max: 30 }), (sizes, power) => {
      const normal = normals(String(sizes));
      const rows = sizes.flatMap((blocks, run) =>
        blocks.flatMap((trials, block) =>
          [0, 1, 2].map((t) => ({
            run,
            trialBlock: block,
            trials,
            t,
            y: 10 ** power * (9 + t * normal()),
          })),
        ),
      );
      const before = averageBlocks(rows, ["t"], ["y"]);
      const unpacked = unpackBlocks(before.points, packRuns(rows, ["t"], "y"), "y");
      const after = averageBlocks(unpacked, ["t"], ["y"]);
      assert.equal(unpacked.length, rows.length);
      before.sources.forEach(({ points, count, shifts }, r) => {
        points.forEach((p, k) => {
          const { y, y_err } = before.points[p];
          near(after.points[p].y, y, 1e-14 * y);
          near(after.points[p].y_err, y_err, 1e-14 * y);
          for (let i = k * count; i < (k + 1) * count; i++) {
            near(after.sources[r].shifts.get("y")[i], shifts.get("y")[i], 1e-3 * y_err);
          }
        });
      });
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });
});
