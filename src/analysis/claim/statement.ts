import { formatEstimate, formatNumber } from "../format.js";
import { checkOption } from "../problems.js";

/** A quantitative statement of a paper: a `value`, or the bounds `atLeast` and `atMost`. */
export interface Statement {
  /** A name that is unique among the claims. */
  id: string;
  /** The paper that makes it. */
  paper: string;
  /** The section, equation or figure, such as `"Eq. 8"`. */
  where: string;
  /** What is stated, in words. */
  statement: string;
  /** The published value. Without `error` or `tolerance` it is exact, as β = 1/3 is. */
  value?: number;
  /** The paper's standard error of the value: 0.0007 for 24.6461(7). */
  error?: number;
  /** The half-width of a band around the value, stated or from rounding: 0.0005 for 0.247. */
  tolerance?: number;
  /** A lower bound. */
  atLeast?: number;
  /** An upper bound: 2 for "good within 2 %". */
  atMost?: number;
  /** The unit in which both the published value and ours are given, such as `"%"`. */
  unit?: string;
  /** The published value as it should be shown, such as `"1/3"`, without the unit. */
  text?: string;
}

export function checkStatement(statement: Statement): void {
  checkOption(
    typeof statement === "object" && statement !== null,
    "The statement",
    statement,
    "an object",
  );
  for (const name of ["id", "paper", "where", "statement"] as const) {
    const text = statement[name];
    checkOption(typeof text === "string" && text !== "", `The statement's ${name}`, text, "text");
  }
  const { id, value, error, tolerance, atLeast, atMost } = statement;
  for (const [name, x] of Object.entries({ value, atLeast, atMost })) {
    checkOption(x === undefined || Number.isFinite(x), `${name} of ${id}`, x, "a finite number");
  }
  for (const [name, x] of Object.entries({ error, tolerance })) {
    const valid = x === undefined || (Number.isFinite(x) && x >= 0 && value !== undefined);
    checkOption(valid, `${name} of ${id}`, x, "a number from 0 up, and go with a value");
  }
  const bounded = atLeast !== undefined || atMost !== undefined;
  checkOption(
    bounded === (value === undefined),
    `value of ${id}`,
    value,
    "given if and only if atLeast and atMost are not",
  );
  const [low, high] = allowed(statement);
  checkOption(low <= high, `atLeast of ${id}`, atLeast, `no more than atMost, ${atMost}`);
}

/** The values that a statement allows, apart from its standard error. */
export function allowed({
  value,
  tolerance = 0,
  atLeast = -Infinity,
  atMost = Infinity,
}: Statement): [number, number] {
  return value === undefined ? [atLeast, atMost] : [value - tolerance, value + tolerance];
}

export function statementText({
  text,
  value,
  error,
  tolerance,
  atLeast,
  atMost,
}: Statement): string {
  if (text !== undefined) return text;
  if (value !== undefined) {
    // A published error keeps the digits that it was printed with.
    const digits =
      error && Math.min(2, error.toExponential().split("e")[0].replace(".", "").length);
    const centre = error ? formatEstimate({ value, error }, { digits }) : formatNumber(value, 10);
    return tolerance ? `${centre} ± ${formatNumber(tolerance)}` : centre;
  }
  const [low, high] = [atLeast, atMost].map((bound) => bound !== undefined && formatNumber(bound));
  if (low && high) return `${low} to ${high}`;
  return low ? `≥ ${low}` : `≤ ${high}`;
}
