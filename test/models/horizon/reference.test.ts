import { agree, engines, run } from "./support.js";

// Steady states from an independent double-precision C program, with their standard errors.
// dim, L, NV, delta, increment, u, u_err, w2, w2_err
const REFERENCE = [
  [1, 10, 1, Infinity, "exponential", 0.270207, 2.1e-5, 1.21104, 0.00067],
  [1, 100, 1, Infinity, "exponential", 0.248637, 3.9e-5, 4.80948, 0.01799],
  [1, 100, 2, Infinity, "exponential", 0.365148, 7.1e-5, 11.64198, 0.06604],
  [1, 100, 10, Infinity, "exponential", 0.651688, 0.00013, 95.76225, 0.91723],
  [1, 100, 1, Infinity, "uniform", 0.271945, 5.2e-5, 0.43803, 0.00167],
  [1, 100, 1, 1, "exponential", 0.204139, 3.9e-5, 1.06355, 0.00085],
  [1, 1000, 10, 10, "exponential", 0.597196, 0.000302, 3.72658, 0.0079],
  [1, 1000, 100, 5, "exponential", 0.592629, 0.000214, 1.59562, 0.00223],
  [1, 1000, Infinity, 1, "exponential", 0.290469, 9.9e-5, 1.02278, 0.00053],
  [1, 100, Infinity, 10, "exponential", 0.795729, 0.000151, 5.29909, 0.0029],
  [2, 32, 1, Infinity, "exponential", 0.12227, 7e-5],
  [3, 12, 1, Infinity, "exponential", 0.07812, 8e-5],
  [2, 5, 576, Infinity, "exponential", 0.64997, 0.00011],
];

for (const engine of engines) {
  describe(`horizon, ${engine}: reference values`, () => {
    for (const [dim, L, NV, delta, increment, u, uError, w2, w2Error] of REFERENCE) {
      it(`dim = ${dim}, L = ${L}, NV = ${NV}, Δ = ${delta}, ${increment}`, async () => {
        const steps = Math.round((engine === "simd" ? 4e6 : 3e5) / L ** dim);
        const { summary } = await run({ engine, dim, L, NV, delta, increment, steps, trials: 32 });
        agree(summary.u, { value: u, error: uError }, "u");
        if (w2) agree(summary.w2, { value: w2, error: w2Error }, "w2");
      });
    }
  });
}
