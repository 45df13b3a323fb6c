import assert from "node:assert/strict";
import fc from "fast-check";
import { EventQueue } from "#dist/models/shared/event-queue.js";

describe("EventQueue", () => {
  it("always has the earliest item first, and of equal times the lowest", () => {
    const change = fc.tuple(fc.nat(), fc.constantFrom(0, 0.5, 1, 2, Infinity), fc.nat(2));
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 9 }), fc.array(change), (size, changes) => {
        const queue = new EventQueue(size, 3);
        const plain = [0, 1, 2].map(() => Array(size).fill(Infinity));
        for (const [item, time, which] of changes) {
          queue.set(item % size, (plain[which][item % size] = time), which);
          const earliest = Math.min(...plain[which]);
          assert.equal(queue.firstTime(which), earliest);
          if (earliest < Infinity) assert.equal(queue.first(which), plain[which].indexOf(earliest));
        }
      }),
      { seed: 1 },
    );
  });
});
