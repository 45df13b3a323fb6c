import assert from "node:assert/strict";
import { simulate } from "horizon-lab";
import { quiet } from "../engine/support.js";

/** Runs a model without the store. One trial gets all `workers` threads. */
export const runner =
  (model) =>
  (params, workers = 2) =>
    simulate(model, params, { ...quiet, workers });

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

/** The states that a run went through, without what it says of its own efficiency. */
export const trajectory = (run) => [run.series.objects(), run.snapshots.objects()];
