import assert from "node:assert/strict";
import { horizon, simulate } from "horizon-lab";
import { quiet } from "../../engine/support.js";

export const engines = ["simd", "plain"];

export const run = (params) => simulate(horizon, params, quiet);

/** Four standard errors: with a few hundred seeded comparisons, chance alone fails none. */
export function agree(ours, theirs, what = "") {
  const { value, error } = typeof theirs === "number" ? { value: theirs, error: 0 } : theirs;
  const allowed = 4 * Math.hypot(ours.error, error) + 1e-12;
  assert.ok(
    Math.abs(ours.value - value) <= allowed,
    `${what}: ${ours.value} is not within ${allowed} of ${value}`,
  );
}

export function at(series, name, t) {
  const row = series.objects().find((one) => one.t === t);
  return { value: row[name], error: row[`${name}_err`] };
}
