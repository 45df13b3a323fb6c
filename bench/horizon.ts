// The horizon model through the public calls, with its default measurements, against plain C.
import { horizon, type HorizonParams, simulate, sweep } from "../dist/index.js";
import { compile } from "./baseline.js";
import { type Finding, peakMemory, quiet, race, seconds } from "./timing.js";

const length = { burnIn: 2000, steps: 8000 };

type Case = Pick<HorizonParams, "dim" | "L" | "NV" | "delta">;

async function againstC(what: string, system: Case, target: number): Promise<Finding> {
  const { dim, L, NV, delta } = system;
  const constants = { DIM: dim, SIDE: Math.round(NV ** (1 / dim)), DELTA: delta };
  // Which way of writing the test is faster depends on the rule, so C gets the better of the two.
  const programs = [0, 1].map((BRANCHY) => compile("horizon.c", { ...constants, BRANCHY }));
  const options = { ...quiet, workers: 1 };
  const tuned = { ...system, ...length, trials: 16 };
  const plain = { ...system, burnIn: 100, steps: 400, trials: 4, engine: "plain" as const };

  // A speed means nothing unless both programs simulate the same thing.
  const { u } = (await simulate(horizon, tuned, options)).summary;
  for (const program of programs) {
    const [, uOfC] = program(L, length.burnIn, length.steps);
    if (Math.abs(uOfC - u.value) > 6 * u.error * Math.sqrt(tuned.trials + 1)) {
      throw new Error(`${what}: C gives u = ${uOfC}, but simulate gives ${u.value}.`);
    }
  }

  const [simdTime, plainTime, ...cTimes] = await race([
    () => seconds(() => simulate(horizon, tuned, options)),
    () => seconds(() => simulate(horizon, plain, options)),
    ...programs.map((program) => () => program(L, length.burnIn, length.steps)[0]),
  ]);
  const speed = (run: typeof length & { trials: number }, time: number): number =>
    (L ** dim * (run.burnIn + run.steps) * run.trials) / time / 1e6;
  const simd = speed(tuned, simdTime);
  const c = speed({ ...length, trials: 1 }, Math.min(...cTimes));
  const rates = `SIMD ${simd.toFixed(0)}, C ${c.toFixed(0)}, JS ${speed(plain, plainTime).toFixed(0)}`;
  return {
    what,
    measured: `${(simd / c).toFixed(1)}× C (${rates})`,
    target: `≥ ${target}×`,
    met: simd / c >= target,
  };
}

async function twoWorkers(what: string, L: number[]): Promise<Finding> {
  const grid = { L, ...length, trials: 48 };
  const [one, two] = await race(
    [1, 2].map((workers) => () => seconds(() => sweep(horizon, grid, { ...quiet, workers }))),
  );
  return {
    what,
    measured: `${(one / two).toFixed(2)}× one`,
    target: "≥ 1.8×",
    met: one / two >= 1.8,
  };
}

async function largeRing(): Promise<Finding> {
  const [small, large] = await race(
    [1e5, 1e6].map((L) => () => {
      const params = { L, burnIn: 0, steps: 1000, trials: 4e6 / L };
      return seconds(() => simulate(horizon, params, { ...quiet, workers: 1 }));
    }),
  );
  return {
    what: "Time per PE step, L = 10⁶",
    measured: `${(large / small).toFixed(2)}× that at L = 10⁵`,
    target: "≤ 2×",
    met: large / small <= 2,
  };
}

function peakOf(params: Partial<HorizonParams>): number {
  return peakMemory("horizon", { burnIn: 0, trials: 4, ...params });
}

function memoryPerPE(what: string, system: Partial<HorizonParams>, L: number): Finding {
  const peak = (side: number): number => peakOf({ ...system, L: side, steps: 10 });
  const bytes = (peak(L) - peak(10)) / L ** (system.dim ?? 1);
  return { what, measured: `${bytes.toFixed(0)} bytes`, target: "< 64", met: bytes < 64 };
}

function memoryOverSteps(): Finding {
  const [short, long] = [1e5, 1e8].map((steps) => peakOf({ L: 10, steps }) / 2 ** 20);
  return {
    what: "Peak memory, 10⁸ steps against 10⁵",
    measured: `${long.toFixed(0)} MB against ${short.toFixed(0)} MB`,
    target: "within 10 %",
    met: long < 1.1 * short,
  };
}

export async function* horizonFindings(): AsyncGenerator<Finding> {
  const free = { NV: 1, delta: Infinity };
  yield againstC("Ring, L = 10⁴, NV = 1, no window", { dim: 1, L: 1e4, ...free }, 12);
  yield againstC("Ring, L = 10⁴, NV = 10, Δ = 10", { dim: 1, L: 1e4, NV: 10, delta: 10 }, 6);
  yield againstC("Square, 100², NV = 1, no window", { dim: 2, L: 100, ...free }, 4);
  yield againstC("Square, 100², NV = 9, Δ = 10", { dim: 2, L: 100, NV: 9, delta: 10 }, 4);
  yield againstC("Cube, 22³, NV = 1, no window", { dim: 3, L: 22, ...free }, 4);
  yield againstC("Cube, 22³, NV = 27, Δ = 10", { dim: 3, L: 22, NV: 27, delta: 10 }, 4);
  yield twoWorkers("Two workers, L = 10⁴", [1e4]);
  yield twoWorkers("Two workers, L = 10 and 10⁴ mixed", [10, 1e4]);
  yield largeRing();
  yield memoryPerPE("Memory per PE, ring, NV = 1", {}, 4e6);
  yield memoryPerPE("Memory per PE, cube, NV = 27", { dim: 3, NV: 27, delta: 10 }, 160);
  yield memoryOverSteps();
}
