import assert from "node:assert/strict";
import fc from "fast-check";
import { dispensers } from "#dist/models/shared/dispensers.js";

for (const [name, Dispenser] of Object.entries(dispensers)) {
  describe(`the ${name} dispenser`, () => {
    it("gives each component exactly as many places as it has weight", () => {
      const changes = fc.array(fc.tuple(fc.nat(), fc.nat(6)), { maxLength: 60, size: "max" });
      fc.assert(
        fc.property(fc.integer({ min: 1, max: 13 }), changes, (count, changes) => {
          const dispenser = new Dispenser(count);
          const weights = Array(count).fill(0);
          for (const [i, weight] of changes)
            dispenser.set(i % count, (weights[i % count] = weight));
          const found = weights.map(() => 0);
          for (let place = 0; place < dispenser.total; place++) found[dispenser.find(place)]++;
          assert.deepEqual(found, weights);
        }),
        { seed: 4 },
      );
    });
  });
}
