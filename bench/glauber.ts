// The plain C Ising program, whose attempts are the unit of several targets.
import { ising, simulate } from "../dist/index.js";
import { compile } from "./baseline.js";
import { quiet } from "./timing.js";

/** K_c of the square and the cubic lattice. */
const CRITICAL: Record<number, number> = { 2: 0.4406867935, 3: 0.221654626 };

/** Returns a function that runs the program at K_c, and gives its seconds per attempt. */
export async function plainGlauber(dim: number, L: number, sweeps: number): Promise<() => number> {
  const program = compile("ising.c", { DIM: dim, BITS: Math.log2(L) });
  // A speed means nothing unless both programs simulate the same thing.
  const trials = 8;
  const { m } = (await simulate(ising, { dim, L, duration: 5, trials }, quiet)).summary;
  const [, mOfC] = program(CRITICAL[dim], 5);
  if (Math.abs(mOfC - m.value) > 6 * m.error * Math.sqrt(trials + 1)) {
    throw new Error(`C gives m = ${mOfC}, but simulate gives ${m.value}.`);
  }
  return () => program(CRITICAL[dim], sweeps)[0] / (sweeps * L ** dim);
}
