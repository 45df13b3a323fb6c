import { quote } from "./format.js";

/** A reason not to trust a result. */
export interface Warning {
  /** What went wrong, for programs. */
  name:
    | "no-convergence"
    | "singular-covariance"
    | "at-bound"
    | "too-few-points"
    | "poor-fit"
    | "correlated-points"
    | "few-blocks"
    | "mixed-curves"
    | "pole"
    | "unphysical-limit"
    | "drifting-limit"
    | "poor-collapse";
  /** What went wrong and what to do about it, for people. */
  message: string;
}

/** A problem that leaves no result to give. The first three are wrong calls. */
export type Problem =
  | "bad-option"
  | "bad-formula"
  | "unknown-column"
  | "bad-value"
  | "bad-error"
  | "bad-blocks"
  | "too-few-points"
  | "model-not-finite"
  | "no-candidate"
  | "no-overlap";

/** Thrown by the analysis. The message starts with the problem's name. */
export class AnalysisError extends Error {
  override name = "AnalysisError";
  readonly problem: Problem;

  constructor(problem: Problem, message: string) {
    super(`${problem}: ${message}`);
    this.problem = problem;
  }
}

/** Throws unless an option is `valid`. `expected` completes "it must be". */
export function checkOption(valid: boolean, name: string, value: unknown, expected: string): void {
  if (valid) return;
  throw new AnalysisError("bad-option", `${name} is ${quote(value)}; it must be ${expected}.`);
}

/** Refuses misspelt options: ignoring `errors` for `error` would silently change the result. */
export function checkKeys(call: string, options: object, known: readonly string[]): void {
  const isObject = typeof options === "object" && options !== null;
  checkOption(isObject, `The second argument of ${call}`, options, "an object of options");
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown === undefined) return;
  const message = `${call} has no option ${quote(unknown)}. It takes ${known.join(", ")}.`;
  throw new AnalysisError("bad-option", message);
}

/** Lowest and highest value, both included. Either may be infinite. */
export type Interval = readonly [number, number] | readonly number[];

export function checkInterval(name: string, value: Interval): void {
  const isPair = Array.isArray(value) && value.length === 2;
  const valid = isPair && value.every((end) => typeof end === "number") && value[0] <= value[1];
  checkOption(valid, name, value, "[low, high] with low ≤ high; an open end is ±Infinity");
}

export function warningLines(warnings: readonly Warning[]): string[] {
  return warnings.map(({ name, message }) => `Warning (${name}): ${message}`);
}
