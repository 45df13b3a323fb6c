import type { Estimate } from "../estimate.js";
import { compileFormula } from "../formula/compile.js";
import { parseFormula } from "../formula/parse.js";
import type { Warning } from "../problems.js";
import type { Curve } from "../solver/curve.js";
import type { LeastSquares } from "../solver/minimize.js";
import { propagate, type Solution } from "../solver/solve.js";

/** One curve's points, by increasing size. */
export interface Series {
  sizes: Float64Array;
  y: Float64Array;
  sigma: Float64Array;
}

/** A function of the size L. Its first parameter is its limit. */
export interface Form {
  /** The formula, with the size written as `size`. */
  formula(size: string): string;
  names: string[];
  degrees?: [number, number];
}

/** A form fitted to a series. */
export interface Trial extends Form {
  solution: Solution;
  /** Why the limit cannot be used, if it cannot. */
  flaw?: Warning;
}

function curveOf({ formula, names }: Form, sizes: Float64Array): Curve {
  return compileFormula(parseFormula(formula("L")), names, () => sizes, sizes.length);
}

export function problemOf(form: Form, { sizes, y, sigma }: Series): LeastSquares {
  const box = { lower: form.names.map(() => -Infinity), upper: form.names.map(() => Infinity) };
  return { curve: curveOf(form, sizes), y, sigma, box };
}

/** A fitted form at these sizes, with errors that take those of the points at face value. */
export function estimatesOf(trial: Trial, sizes: Float64Array): Estimate[] {
  const { solution } = trial;
  const curve = curveOf(trial, sizes);
  const derivatives = curve.derivatives(solution.params);
  return Array.from(curve.values(solution.params), (value, i) => ({
    value,
    error: propagate(
      solution,
      derivatives.map((column) => column[i]),
    ),
  }));
}

export function parameterOf({ solution }: Trial, j: number, scale: number): Estimate {
  const error = propagate(
    solution,
    solution.params.map((_, m) => Number(m === j)),
  );
  return { value: solution.params[j], error: scale * error };
}
