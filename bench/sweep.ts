// Whether the engine's own work grows no faster than a sweep does.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { horizon, sweep } from "../dist/index.js";
import { type Finding, seconds } from "./timing.js";

/** Milliseconds per point, for points that take next to no simulation, into an empty store. */
async function timePerPoint(length: number): Promise<number> {
  const store = mkdtempSync(join(tmpdir(), "horizon-lab-bench-"));
  const seed = Array.from({ length }, (_, i) => i);
  const grid = { L: 2, burnIn: 200, steps: 2, trials: 4, measure: [], seed };
  try {
    return (
      (1000 * (await seconds(() => sweep(horizon, grid, { store, onProgress() {} })))) / length
    );
  } finally {
    rmSync(store, { recursive: true });
  }
}

export async function* sweepFindings(): AsyncGenerator<Finding> {
  const [small, large] = [await timePerPoint(1e4), await timePerPoint(1e5)];
  yield {
    what: "Time per tiny point, 10⁵ points against 10⁴",
    measured: `${large.toFixed(2)} ms against ${small.toFixed(2)} ms`,
    target: "within 1.5×",
    met: large <= 1.5 * small,
  };
}
