import assert from "node:assert/strict";
import fc from "fast-check";
import { network } from "horizon-lab";
import { BLOCKED, Links } from "#dist/models/network/links.js";
import { agree, runner } from "../support.js";

const run = runner(network);

function erlangB(erlangs, trunks) {
  let blocked = 1;
  for (let n = 1; n <= trunks; n++) blocked = (erlangs * blocked) / (n + erlangs * blocked);
  return blocked;
}

describe("network", () => {
  it("blocks a lone link, and links without rerouting, by Erlang's formula", async () => {
    const long = { trunks: 10, burnIn: 12, duration: 400, trials: 16 };
    agree((await run({ ...long, N: 2, load: 0.8 })).summary.blocked, erlangB(8, 10));
    const mixed = await run({ ...long, N: 5, load: 0.5, hot: 0.2, surge: 3, routing: "direct" });
    agree(mixed.summary.blocked, (2 * 15 * erlangB(15, 10) + 8 * 5 * erlangB(5, 10)) / 70);
  });

  it("blocks a triangle of single trunks as its Markov chain does", async () => {
    // With k direct calls the weights are 1, 3a, 3a², a³ but for the rerouted call, which takes two links.
    const a = 0.5;
    const rates = {
      none: { d: 3 * a },
      d: { none: 1, dd: 2 * a, dv: a },
      dd: { d: 2, ddd: a },
      ddd: { dd: 3 },
      dv: { d: 1, v: 1 },
      v: { none: 1, dv: a },
    };
    const p = Object.fromEntries(Object.keys(rates).map((state) => [state, 1 / 6]));
    for (let step = 0; step < 20000; step++) {
      const flows = Object.entries(rates).flatMap(([from, row]) =>
        Object.entries(row).map(([to, rate]) => [from, to, 0.01 * rate * p[from]]),
      );
      for (const [from, to, flow] of flows) [p[from], p[to]] = [p[from] - flow, p[to] + flow];
    }
    const { summary } = await run({
      N: 3,
      trunks: 1,
      load: a,
      routing: "lba",
      duration: 3000,
      trials: 16,
    });
    agree(summary.blocked, p.ddd + p.dv + (2 / 3) * (p.dd + p.v));
  });

  it("chooses the least busy via, or the next one of the lightest class", () => {
    const choose = (routing, tie, loads) => {
      const links = new Links({ N: 5, trunks: 10, boundaries: [0.8, 0.9], routing });
      // The second leg through nodes 2, 3 and 4 is the busier one.
      return links.scan(
        0,
        tie,
        (link) => loads[[2, 3, 4].findIndex((via) => links.between[5 + via] === link)] ?? 0,
      );
    };
    assert.equal(choose("lba", 4, [7, 3, 5]), 3);
    assert.deepEqual(
      [0, 3, 4].map((tie) => choose("alba", tie, [7, 8, 5])),
      [2, 4, 4],
    );
    assert.equal(choose("alba", 0, [10, 9, 10]), 3);
    assert.equal(choose("lba", 0, [10, 10, 10]), BLOCKED);
  });

  it("makes the same decisions lazily, by anticipation and by relaxation", async () => {
    const systems = fc.record({
      N: fc.constantFrom(3, 6, 35),
      routing: fc.constantFrom("lba", "alba", "alba"),
      boundaries: fc.constantFrom([0.8, 0.9], [0.3], [0, 0.5, 1], []),
      load: fc.constantFrom(0.5, 0.9),
      step: fc.constantFrom(0.05, 0.4),
    });
    await fc.assert(
      fc.asyncProperty(systems, async (system) => {
        const params = {
          ...system,
          trunks: 6,
          hot: 0.2,
          burnIn: 0,
          duration: 60 / system.N,
          trials: 1,
        };
        const { checksum, rerouted } = (await run(params)).summary;
        assert.ok(rerouted.value > 0);
        for (const method of ["anticipatory", "relaxation"])
          assert.equal((await run({ ...params, method })).summary.checksum.value, checksum.value);
      }),
      { seed: 6, numRuns: 14 },
    );
  });

  it("refuses more calls than fit into memory", async () => {
    await assert.rejects(run({ N: 256, trunks: 1e5 }), /Lower N, trunks or load/);
  });
});
