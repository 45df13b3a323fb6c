// Tiny runs that cover each code path. Stored results are keyed on what they give, so changing this
// list outdates every stored result, just as a change of behaviour does.
import type { HorizonParams } from "./params.js";

type Probe = Partial<HorizonParams>;

const rules: Probe[] = [1, 2, 3].flatMap((dim) =>
  [1, 3 ** dim, Infinity].flatMap((NV) => [1.5, Infinity].map((delta) => ({ dim, NV, delta }))),
);

const features: Probe[] = [
  { increment: "uniform", measure: [] },
  { increment: 0.5, start: "random", spread: 3, delta: 2, resyncAt: 5, NV: 2 },
  { measure: ["groups", "waits"], times: [1, 2, 7], snapshots: [0, 6], dim: 2, NV: 9, delta: 1 },
  { measure: ["waits"], NV: 1 },
  { measure: ["waits"], NV: Infinity, delta: 1 },
];

/** Paths that only the tuned version has: long rows, a deck that runs out, a coarser clock. */
const tuned: Probe[] = [
  { L: 300, NV: 4, delta: 3, steps: 30 },
  { NV: 50, steps: 1100, times: [1100] },
  { NV: 50, delta: 200, steps: 1100, times: [1100] },
];

const tiny: Probe = { L: 3, burnIn: 4, steps: 4 };

export const probes: Probe[] = [
  ...[...rules, ...features, ...tuned].map((probe): Probe => ({
    ...tiny,
    ...probe,
    engine: "simd",
  })),
  ...[...rules, ...features].map((probe): Probe => ({ ...tiny, ...probe, engine: "plain" })),
];
