import assert from "node:assert/strict";
import seedrandom from "seedrandom";

export const SIZES = [10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10000];

/** Unequal blocks, as the engine makes them: 28 blocks, 1024 trials. */
export const BLOCKS = [
  4, 4, 4, 4, 4, 4, 4, 4, 8, 8, 8, 8, 16, 16, 16, 16, 32, 32, 32, 32, 64, 64, 64, 64, 128, 128, 128,
  128,
];

/** A seeded source of standard normal numbers. */
export function normals(seed) {
  const random = seedrandom(seed);
  return () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}

export function logSpaced(from, to, count) {
  return Array.from({ length: count }, (_, i) => from * (to / from) ** (i / (count - 1)));
}

/** Independent points u(L) with errors. */
export function noisyCurve(truth, error, normal, sizes = SIZES) {
  return sizes.map((L) => ({ L, u: truth(L) + error * normal(), u_err: error }));
}

/** The block table of one run. A trial's relative noise in w2 is strongly correlated in time. */
export function blockRun({
  L = 100,
  times,
  w2,
  normal,
  noise = 0.2,
  memory = 0.9,
  blocks = BLOCKS,
}) {
  return blocks.flatMap((trials, block) => {
    let state = normal();
    return times.map((t) => {
      state = memory * state + Math.sqrt(1 - memory ** 2) * normal();
      return {
        run: `L=${L}`,
        trialBlock: block,
        trials,
        L,
        t,
        w2: w2(t, L) * (1 + (noise * state) / Math.sqrt(trials)),
      };
    });
  });
}

/** A squared width with α = 1/2, z = 3/2 and β = 1/3. */
export const familyVicsek = (t, L) => L * (1 - Math.exp(-t / L ** 1.5)) ** (2 / 3);

export function close(found, expected, tolerance) {
  assert.ok(
    Math.abs(found - expected) <= tolerance,
    `${found} is not within ${tolerance} of ${expected}`,
  );
}

export function covers({ value, error }, truth, sigmas = 3.5) {
  close(value, truth, sigmas * error);
}

export const names = (result) => result.warnings.map((warning) => warning.name);
