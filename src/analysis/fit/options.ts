import { checkInterval, checkKeys, checkOption, type Interval } from "../problems.js";
import type { Row, Selection } from "../rows.js";
import type { Box } from "../solver/curve.js";

/** A model as code: its value for one row of the table and these parameters. */
export type ModelFunction = (row: Row, params: Record<string, number>) => number;

/** What `fit` fits, and how. */
export interface FitOptions extends Selection {
  /** The column to fit. */
  y: string;
  /**
   * The column of standard errors of `y`, which are taken as absolute. Without it, the parameters'
   * errors are scaled by the residuals or, for a block table, come from resampling its blocks.
   */
  error?: string;
  /** In place of `error`: `"relative"` minimizes the residuals divided by `y`. */
  weights?: "relative";
  /**
   * A formula such as `"a + b / L"`, in which names from `start` and `fixed` are parameters and the
   * others are columns, or a function such as `(d, p) => p.a + p.b / d.L`.
   */
  model: string | ModelFunction;
  /** The first guess for each parameter. */
  start?: Record<string, number>;
  /** The interval allowed to a parameter, as in `{ b: [0, Infinity] }`. */
  bounds?: Record<string, Interval>;
  /** Parameters that are not fitted: their values, or a list of names to hold at `start`. */
  fixed?: Record<string, number> | readonly string[];
  /** The most steps that a search may take. The default is 2000. */
  maxIterations?: number;
}

/** The parameters of a fit, checked and sorted into free and fixed. */
export interface Parameters {
  /** Every parameter's value at the start. */
  initial: Record<string, number>;
  free: string[];
  box: Box;
}

const KEYS = [
  "y",
  "error",
  "weights",
  "model",
  "start",
  "bounds",
  "fixed",
  "range",
  "exclude",
  "maxIterations",
];

export function checkFitOptions(options: FitOptions): Parameters {
  checkKeys("fit", options, KEYS);
  const { error, weights, start = {}, bounds = {}, fixed = {}, maxIterations = 1 } = options;
  checkOption(weights === undefined || weights === "relative", "weights", weights, '"relative"');
  checkOption(!weights || error === undefined, "weights", weights, "left out if error is given");
  const isCount = Number.isInteger(maxIterations) && maxIterations > 0;
  checkOption(isCount, "maxIterations", maxIterations, "a positive whole number");
  for (const [name, value] of Object.entries({ start, bounds, fixed })) {
    const valid = typeof value === "object" && value && (name === "fixed" || !Array.isArray(value));
    checkOption(Boolean(valid), name, value, "an object with an entry for each parameter");
  }

  const held: string[] = Array.isArray(fixed) ? fixed : Object.keys(fixed);
  const initial: Record<string, number> = {
    ...start,
    ...(Array.isArray(fixed) ? {} : (fixed as object)),
  };
  const names = Object.keys(initial);
  for (const name of [...held, ...Object.keys(bounds)]) {
    const expected = `one of the parameters (${names.join(", ")})`;
    checkOption(names.includes(name), "A name in fixed or bounds", name, expected);
  }
  const intervals = new Map(Object.entries(bounds));
  const interval = (name: string): Interval => intervals.get(name) ?? [-Infinity, Infinity];
  for (const [name, value] of Object.entries(initial)) {
    checkOption(Number.isFinite(value), `Parameter ${name}`, value, "a finite number");
    checkInterval(`bounds.${name}`, interval(name));
    const [low, high] = interval(name);
    checkOption(
      value >= low && value <= high,
      `Parameter ${name}`,
      value,
      `within its bounds, ${low} to ${high}`,
    );
  }
  const free = names.filter((name) => !held.includes(name));
  const box = {
    lower: free.map((name) => interval(name)[0]),
    upper: free.map((name) => interval(name)[1]),
  };
  return { initial, free, box };
}
