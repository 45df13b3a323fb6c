import assert from "node:assert/strict";
import { ising } from "horizon-lab";
import { agree, at, runner } from "../support.js";

const run = runner(ising);
const TUNED = ["serial", "bkl", "cautious-poisson", "cautious-bkl", "sublattice"];
const PLAIN = ["queue", "lockstep", "cautious", "relaxation"];

// From an independent C program, on 64³ at K_c. So early, a much smaller lattice has the same mean.
const CUBE = [
  [1, 0.8962, 0.0002],
  [2, 0.8273, 0.0002],
  [5, 0.7101, 0.0003],
  [10, 0.616, 0.0004],
];

for (const method of [...TUNED, ...PLAIN]) {
  const tuned = TUNED.includes(method);
  // The chessboard is biased by about one part in the subcell's spins, so it gets large subcells.
  const coloured = method === "sublattice";

  describe(`ising, ${method}`, () => {
    it("has Glauber's exact decay on a chain", async () => {
      const K = 0.4;
      const size = tuned ? { L: 8192, block: coloured ? 2048 : 8 } : { L: 512, block: 8 };
      const { series } = await run({ method, dim: 1, K, ...size, times: [0.5, 2, 4], trials: 24 });
      for (const t of [0.5, 2, 4])
        agree(at(series, "m", t), Math.exp(-(1 - Math.tanh(2 * K)) * t), `t = ${t}`);
    });

    it("has Onsager's magnetization", async () => {
      const K = 0.55;
      const size = tuned ? { L: 48, block: coloured ? 24 : 6 } : { L: 16, block: 4 };
      const { summary } = await run({ method, K, ...size, burnIn: 15, duration: 50, trials: 16 });
      agree(summary.m, (1 - Math.sinh(2 * K) ** -4) ** (1 / 8));
    });

    it("relaxes on a cube as the reference does", async () => {
      const size = tuned ? { L: 32, block: coloured ? 16 : 8 } : { L: 10, block: 5 };
      const rows = tuned ? CUBE : CUBE.slice(0, 2);
      const times = rows.map(([t]) => t);
      const { series } = await run({ method, dim: 3, ...size, times, trials: 16 });
      for (const [t, value, error] of rows) agree(at(series, "m", t), { value, error }, `t = ${t}`);
    });

    it("relaxes free spins in a field as tanh h − (1 + tanh h) e^(−t)", async () => {
      const size = { L: tuned ? 64 : 16, block: tuned ? 32 : 4, trials: 24 };
      const { series } = await run({ method, K: 0, h: 0.7, start: "down", times: [1], ...size });
      agree(at(series, "m", 1), Math.tanh(0.7) - (1 + Math.tanh(0.7)) / Math.E);
    });
  });
}

describe("ising, in equilibrium", () => {
  /** ⟨m²⟩, ⟨m⁴⟩ and the energy of a 4 × 4 torus, summed over all states. */
  function enumerate(K) {
    const sums = { Z: 0, m2: 0, m4: 0, e: 0 };
    for (let state = 0; state < 2 ** 16; state++) {
      const spin = (x, y) => 2 * ((state >> ((x % 4) + 4 * (y % 4))) & 1) - 1;
      let [m, e] = [0, 0];
      for (let i = 0; i < 16; i++) {
        const [x, y] = [i % 4, i >> 2];
        m += spin(x, y) / 16;
        e -= (spin(x, y) * (spin(x + 1, y) + spin(x, y + 1))) / 16;
      }
      const weight = Math.exp(-16 * K * e);
      for (const [name, value] of Object.entries({ Z: 1, m2: m ** 2, m4: m ** 4, e }))
        sums[name] += weight * value;
    }
    return (name) => sums[name] / sums.Z;
  }
  const exact = enumerate(0.35);

  for (const choice of [
    ...TUNED.slice(0, 4).map((method) => ({ method })),
    { method: "sublattice", bound: "fixed" },
    { method: "sublattice", bound: "fixed", colours: 4 },
  ]) {
    it(`${Object.values(choice).join(", ")} has the exact moments of a 4 × 4 torus`, async () => {
      const system = { L: 4, block: 2, K: 0.35, burnIn: 50, duration: 3000, every: 2, trace: 0 };
      const { summary } = await run({ ...system, ...choice, trials: 16 });
      for (const name of ["m2", "m4", "e"]) agree(summary[name], exact(name), name);
      assert.ok(summary.m2.error < 0.01);
    });
  }
});
