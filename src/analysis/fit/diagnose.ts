import { formatNumber } from "../format.js";
import { AnalysisError, type Warning } from "../problems.js";
import type { Row } from "../rows.js";
import type { Curve } from "../solver/curve.js";
import type { Solution } from "../solver/solve.js";
import type { Parameters } from "./options.js";

/** A p-value below this is reported as a poor fit. */
export const POOR_FIT = 0.01;

/** Throws if a search could not even begin, and says at which point. */
export function checkStart(
  curve: Curve,
  { initial, free }: Parameters,
  describe: (k: number) => string,
): void {
  const start = free.map((name) => initial[name]);
  const columns = [curve.values(start), ...curve.derivatives(start)];
  columns.forEach((column, j) => {
    const k = column.findIndex((value) => !Number.isFinite(value));
    if (k < 0) return;
    const what = j === 0 ? "The model" : `The model's derivative by ${free[j - 1]}`;
    throw new AnalysisError(
      "model-not-finite",
      `${what} is ${column[k]} at the start, in ${describe(k)}. Change start, or leave the row out.`,
    );
  });
}

export function describeRow(rows: readonly Row[], i: number, variables: readonly string[]): string {
  const values = variables.map((name) => `${name} = ${rows[i][name]}`).join(", ");
  return values ? `row ${i} (${values})` : `row ${i}`;
}

export function solutionWarnings(solution: Solution, { free, box }: Parameters): Warning[] {
  const warnings: Warning[] = [];
  if (!solution.converged) {
    const message =
      `The search stopped after ${solution.iterations} steps, short of a minimum. ` +
      "Try another start, bounds, or fewer free parameters.";
    warnings.push({ name: "no-convergence", message });
  }
  const undetermined = free.filter((_, j) => solution.flat.some((axis) => axis[j] !== 0));
  if (undetermined.length > 0) {
    const message =
      `The data do not determine ${undetermined.join(", ")}. ` +
      "Fix or remove a parameter, or try another start.";
    warnings.push({ name: "singular-covariance", message });
  }
  solution.params.forEach((value, j) => {
    if (value > box.lower[j] && value < box.upper[j]) return;
    const message =
      `${free[j]} ended at its bound, ${formatNumber(value)}, where the errors are not ` +
      "confidence intervals. Widen the bound, or fix the parameter.";
    warnings.push({ name: "at-bound", message });
  });
  return warnings;
}

export function goodnessWarnings(dof: number, pValue: number): Warning[] {
  if (dof === 0) {
    const message =
      "There are as many free parameters as points, so nothing tests the model. Add points.";
    return [{ name: "too-few-points", message }];
  }
  if (!(pValue < POOR_FIT)) return [];
  const message =
    `The model misses the points by more than their errors (${formatP(pValue)}), so the errors of ` +
    "its parameters are too small. Narrow the range, or change the model.";
  return [{ name: "poor-fit", message }];
}

export function formatP(pValue: number): string {
  return pValue < 1e-10 ? "p < 1e-10" : `p = ${formatNumber(pValue, 2)}`;
}

/** Akaike's criterion with the small-sample correction. An unknown scale counts as a parameter. */
export function aicc(chi2: number, points: number, free: number, scaled: boolean): number {
  const k = scaled ? free + 1 : free;
  if (points <= k + 1) return Infinity;
  const misfit = scaled ? points * Math.log(chi2 / points) : chi2;
  return misfit + 2 * k + (2 * k * (k + 1)) / (points - k - 1);
}
