import assert from "node:assert/strict";
import fc from "fast-check";
import { life, simulate } from "horizon-lab";
import { quiet } from "../../engine/support.js";
import { agree, at, runner, trajectory } from "../support.js";
import { userArray } from "./support.js";

// Any read out of order changes a state for good. Threads stall at moments that no seed fixes.
const SCRAMBLER = `
  neighbourhood: "moore",
  start: (_, random) => random.uint32() % 1000,
  nextState({ state, neighbours }, random) {
    if (randomInt(100) === 0) Atomics.wait(gate, 0, 0, randomInt(100) / 100);
    return [...neighbours].reduce((sum, s) => (31 * sum + s) % 1000003, state + random.uint32());
  },`;
const GATE = `import { randomInt } from "node:crypto";
  const gate = new Int32Array(new SharedArrayBuffer(4));`;
const watched = { times: [1, 2, 4], snapshots: [1, 4], trials: 1 };

describe("a cellular array with a stream per cell", () => {
  it("has the serial trajectory for any partition, threads and delays", async () => {
    const run = runner(await userArray(SCRAMBLER, GATE));
    const cases = fc.record({
      dim: fc.integer({ min: 1, max: 3 }),
      q: fc.integer({ min: 1, max: 2 }),
      arrival: fc.constantFrom("poisson", "uniform", "gaussian", "gaussian-period", "synchronous"),
      method: fc.constantFrom("cautious", "cautious", "lockstep"),
      block: fc.constantFrom(1, 2, 3, 6),
      delta: fc.constantFrom(0, 0.3, Infinity),
      frames: fc.constantFrom(1, 2, 8),
      workers: fc.constantFrom(1, 2, 3, 7),
    });
    await fc.assert(
      fc.asyncProperty(cases, async ({ dim, q, arrival, workers, ...parallel }) => {
        const system = { ...watched, dim, q, arrival, L: [60, 12, 6][dim - 1] };
        assert.deepEqual(
          trajectory(await run({ ...system, ...parallel }, workers)),
          trajectory(await run({ ...system, method: "queue" }, 1)),
        );
      }),
      { seed: 11, numRuns: 30 },
    );
  });

  it("does so when arrivals depend on the states, and tie now and then", async () => {
    const next = "nextArrival: ({ t, sum }) => t + 0.25 * (1 + (sum % 3)),";
    const run = runner(await userArray(SCRAMBLER + next, GATE));
    const serial = trajectory(await run({ ...watched, L: 8, method: "queue" }));
    for (const choice of [{ method: "lockstep" }, { block: 1 }, { block: 4 }])
      assert.deepEqual(trajectory(await run({ ...watched, L: 8, ...choice }, 3)), serial);
  });

  it("is Conway's own game when all arrivals tie", async () => {
    const system = { L: 12, arrival: "synchronous", snapshots: [0, 5], trials: 1 };
    for (const method of ["queue", "lockstep", "cautious"]) {
      const states = [...(await runner(life)({ ...system, method })).snapshots.array("state")];
      let cells = states.slice(0, 144);
      for (let step = 0; step < 5; step++) {
        cells = cells.map((alive, i) => {
          const around = [11, 0, 1].flatMap((dy) =>
            [11, 0, 1].map((dx) => cells[((i + dx) % 12) + 12 * ((Math.floor(i / 12) + dy) % 12)]),
          );
          const sum = around.reduce((a, b) => a + b) - alive;
          return Number(sum === 3 || (sum === 2 && alive === 1));
        });
      }
      assert.deepEqual(states.slice(144), cells);
      assert.ok(cells.includes(1));
    }
  });
});

describe("a cellular array", () => {
  it("has arrivals that follow each law", async () => {
    const run = runner(await userArray("start: () => 0, nextState: ({ state }) => state + 1"));
    const count = async (arrival, t) =>
      at((await run({ L: 16, arrival, times: [t], trials: 16 })).series, "mean", t);
    agree(await count("poisson", 3), 3);
    agree(await count("uniform", 1), Math.E - 1);
    agree(await count("synchronous", 3.5), 3);
    // At t = 2.2, the second arrival is √2 standard deviations early, or with a fixed period 1.
    agree(await count("gaussian", 2.2), 1 + 0.92135);
    agree(await count("gaussian-period", 2.2), 1 + 0.84134 + 0.00383);
  });

  it("gives the same asynchronous Life by every Poisson method", async () => {
    const system = { L: 24, block: 6, times: [2, 6], trials: 32 };
    const reference = (await runner(life)({ ...system, method: "queue" })).series;
    for (const method of ["serial", "bkl", "cautious-poisson", "cautious-bkl"]) {
      const { series } = await runner(life)({ ...system, method });
      for (const t of [2, 6]) agree(at(series, "alive", t), at(reference, "alive", t), method);
    }
  });

  it("stops all threads when one fails or the user interrupts, and the pool goes on", async () => {
    const failing = await userArray(`start: () => 0, nextState({ x, y, t }) {
      if (x === 9 && y === 15 && t > 2) throw new Error("a bad cell");
      return 0; }`);
    for (const method of ["cautious", "lockstep"])
      await assert.rejects(
        runner(failing)({ L: 16, method, trials: 1 }, 3),
        /mine failed.*bad cell/s,
      );
    const options = { ...quiet, workers: 3, signal: AbortSignal.timeout(400) };
    await assert.rejects(simulate(life, { duration: 1e9, trials: 1 }, options), /abort|interrupt/i);
    assert.ok((await runner(life)({ L: 16, trials: 1 }, 3)).summary.alive.value > 0);
  });

  it("names what is wrong with a rule or a call", async () => {
    const call = async (fields, params = {}) =>
      runner(await userArray(`start: () => 0, ${fields}`))({ L: 4, trials: 1, ...params }, 1);
    await assert.rejects(call("nextState: 3"), /nextState of mine must be a function/);
    await assert.rejects(call("nextState() {}"), /finite number, but gave undefined at the cell/);
    await assert.rejects(call("nextState: () => 0, nextArrival: () => 0.5"), /after cell.t = 0.5/);
    await assert.rejects(
      call("nextState: (_, random) => random.uniform()", { method: "bkl" }),
      /draws no random numbers/,
    );
    await assert.rejects(runner(life)({ L: 10, block: 4 }), /nearest sizes are 8 and 12/);
    await assert.rejects(runner(life)({ times: [5], duration: 2 }), /Raise duration/);
    await assert.rejects(runner(life)({ dim: 1, Ly: 4 }), /Ly = 4 needs more dimensions/);
  });
});
