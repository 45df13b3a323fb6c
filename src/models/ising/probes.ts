// Tiny runs that cover each code path. Stored results are keyed on what they give.
import { ISING_METHODS, type IsingParams } from "./params.js";

type Probe = Partial<IsingParams>;

const tiny: Probe = { times: [0.5, 2], burnIn: 1, trace: 8, start: "random", h: 0.1 };

/** Blocks of 3 have a kernel, and need draws to be made again. */
const lattices: Probe[] = [
  { dim: 1, L: 8, block: 4, start: "up", snapshots: [1] },
  { dim: 2, L: 6, block: 3, snapshots: [1], delta: 0.5, frames: 1 },
];

const tuned = ISING_METHODS.filter((method) => /serial|bkl|poisson|sublattice/.test(method));

const features: Probe[] = [
  ...tuned.map((method): Probe => ({ method, dim: 3, L: 6, block: 3 })),
  { method: "serial", dim: 3, L: 8, duration: 6 },
  { method: "cautious-poisson", dim: 2, L: 256, Ly: 128, block: 128, times: [0.2], burnIn: 0.2 },
  { method: "cautious", dim: 3, L: 2, block: 1, arrival: "uniform" },
  { method: "lockstep", dim: 1, L: 4, arrival: "synchronous" },
  { method: "queue", dim: 1, L: 4, arrival: "gaussian" },
  { method: "queue", dim: 1, L: 4, arrival: "gaussian-period" },
  { method: "sublattice", L: 8, block: 4, colours: 4, bound: "fixed", start: "down" },
  { method: "sublattice", L: 16, block: 8, bound: "learnt", duration: 8 },
];

export const probes: Probe[] = [
  ...ISING_METHODS.flatMap((method) =>
    lattices.map((lattice) => ({ ...tiny, ...lattice, method })),
  ),
  ...features.map((probe) => ({ ...tiny, ...probe })),
];
