import {
  averageBlocks,
  blockWarnings,
  correlationWarnings,
  isBlockTable,
  restrict,
  type Sample,
} from "../blocks/average-blocks.js";
import { spread } from "../blocks/replicates.js";
import { chi2Tail } from "../distributions.js";
import type { Estimate } from "../estimate.js";
import { formulaNames } from "../formula/parse.js";
import { jsonSafe } from "../json.js";
import { predictionRows, type PredictOptions } from "../prediction.js";
import { AnalysisError, checkOption, type Warning } from "../problems.js";
import { checkColumn, numbers, select, toRows, type Data, type Row } from "../rows.js";
import type { LeastSquares } from "../solver/minimize.js";
import { propagate, scaleUncertainty, solve, type Uncertainty } from "../solver/solve.js";
import { aicc, checkStart, describeRow, goodnessWarnings, solutionWarnings } from "./diagnose.js";
import { bindModel, modelVariables } from "./model.js";
import { checkFitOptions, type FitOptions, type Parameters } from "./options.js";
import { refitBlocks } from "./refit-blocks.js";
import { fitReport } from "./report.js";

/** A fit on plain rows. `Fit` adds Arquero tables; this class alone keeps a browser bundle small. */
export class RowFit {
  /** The rows that were passed in. */
  readonly data: readonly Row[];
  /** The options that were passed in. With `data`, they give this fit again. */
  readonly options: FitOptions;
  /** The points, to which `range` and `exclude` refer: `data`, or a block table's averages. */
  readonly points: readonly Row[];
  /** The indices of the points that were fitted. */
  readonly used: readonly number[];
  /** The column of `points` that holds the errors of `y`, if there is one. */
  readonly errorColumn: string | undefined;
  /** The columns that the model reads. */
  readonly variables: readonly string[];
  /** Each parameter with its standard error: 0 if it is fixed, Infinity if it is undetermined. */
  readonly params: Record<string, Estimate>;
  /** The names of the parameters that were fitted. */
  readonly free: readonly string[];
  /** The covariance matrix, in the order of `free`. */
  readonly covariance: number[][];
  /** Where the errors come from: an error column, the size of the residuals, or resampled blocks. */
  readonly errors: "absolute" | "scaled" | "resampled";
  /** The sum of the squared, weighted residuals. */
  readonly chi2: number;
  /** Points less free parameters. */
  readonly dof: number;
  /** The mean of χ² for a right model: `dof`, a resampled value for blocks, or NaN if unknown. */
  readonly expectedChi2: number;
  /** The probability of so large a χ² for a right model. NaN if the errors cannot tell. */
  readonly pValue: number;
  /** Akaike's corrected criterion: on the same points, lower is better. NaN for a time series. */
  readonly aicc: number;
  /** Whether the search reached a minimum. */
  readonly converged: boolean;
  /** Reasons not to trust the fit. Empty for a good one. */
  readonly warnings: Warning[];

  readonly #parameters: Parameters;
  readonly #best: number[];
  readonly #uncertainty: Uncertainty;
  readonly #refits?: number[][];

  constructor(data: Data, options: FitOptions) {
    const parameters = (this.#parameters = checkFitOptions(options));
    const { initial, free } = parameters;
    const { y, model, error, weights, maxIterations = 2000 } = options;
    this.options = { ...options };
    this.free = free;
    this.data = toRows(data);
    checkColumn(this.data, y, "y");
    if (error !== undefined) checkColumn(this.data, error, "error");
    this.variables = modelVariables(model, initial, this.data);

    let sample: Sample | undefined;
    if (error === undefined && !weights && isBlockTable(this.data)) {
      sample = averageBlocks(this.data, this.variables, [y]);
    }
    this.points = sample?.points ?? this.data;
    this.errorColumn = sample ? `${y}_err` : error;
    this.errors = sample ? "resampled" : error === undefined ? "scaled" : "absolute";
    const variable = this.variables.length === 1 ? this.variables[0] : undefined;
    const used = (this.used = select(this.points, options, variable));
    this.dof = used.length - free.length;

    const problem = this.#problem();
    const solution = solve(
      problem,
      free.map((name) => initial[name]),
      maxIterations,
    );
    this.#best = solution.params;
    this.chi2 = solution.chi2;
    this.converged = solution.converged;
    this.warnings = solutionWarnings(solution, parameters);
    const correlated = correlationWarnings(this.points, used);
    if (sample) {
      sample = restrict(sample, used);
      const resampled = refitBlocks(problem, solution, sample, y, used);
      this.#uncertainty = resampled.uncertainty;
      this.#refits = resampled.refits;
      this.expectedChi2 = resampled.expectedChi2;
      this.pValue = resampled.pValue;
      this.warnings.push(...blockWarnings(sample));
      if (this.converged && resampled.failed > 0.02) {
        const message =
          `${Math.round(100 * resampled.failed)} % of the resampled fits found no minimum, so the ` +
          "errors are too small. Fix a parameter, or run more trials.";
        this.warnings.push({ name: "no-convergence", message });
      }
    } else {
      const scaled = this.errors === "scaled";
      const scale = !scaled ? 1 : this.dof > 0 ? Math.sqrt(this.chi2 / this.dof) : NaN;
      const testable = !scaled && correlated.length === 0;
      this.#uncertainty = scaleUncertainty(solution, scale);
      this.expectedChi2 = testable ? this.dof : NaN;
      this.pValue = testable ? chi2Tail(this.chi2, this.dof) : NaN;
      this.warnings.push(...correlated);
    }
    this.warnings.push(...goodnessWarnings(this.dof, this.pValue));
    this.aicc =
      correlated.length > 0
        ? NaN
        : aicc(this.chi2, used.length, free.length, this.errors === "scaled");

    const errors = free.map((name) =>
      propagate(
        this.#uncertainty,
        free.map((other) => Number(other === name)),
      ),
    );
    this.params = Object.fromEntries(
      Object.entries(initial).map(([name, value]) => {
        const j = free.indexOf(name);
        return [name, j < 0 ? { value, error: 0 } : { value: this.#best[j], error: errors[j] }];
      }),
    );
    this.covariance = errors.map((a, j) =>
      errors.map((b, m) => {
        if (a === Infinity || b === Infinity) return j === m ? Infinity : NaN;
        return this.#uncertainty.axes.reduce((sum, axis) => sum + axis[j] * axis[m], 0);
      }),
    );
  }

  /** Checks the selected points and the model against each other. */
  #problem(): LeastSquares {
    const { points, used, free, errorColumn, options } = this;
    if (used.length < Math.max(1, free.length)) {
      throw new AnalysisError(
        "too-few-points",
        `${used.length} of ${points.length} points are selected, for ${free.length} free ` +
          "parameters. Widen the range, or fix parameters.",
      );
    }
    if (typeof options.model === "string") {
      const names = formulaNames(options.model);
      for (const name of free) {
        checkOption(
          names.includes(name) || name === "pi",
          "A name in start",
          name,
          "used by the formula",
        );
      }
    }
    const y = numbers(points, used, options.y, "finite");
    let sigma: Float64Array = y.map((value) => (options.weights ? Math.abs(value) : 1));
    if (errorColumn !== undefined) sigma = numbers(points, used, errorColumn, "error");
    const describe = (k: number): string => describeRow(points, used[k], this.variables);
    if (sigma.includes(0)) {
      const message = `${options.y} is 0 in ${describe(sigma.indexOf(0))}, so it has no relative weight. Leave the row out.`;
      throw new AnalysisError("bad-value", message);
    }
    const curve = bindModel(options.model, this.#parameters, points, used);
    checkStart(curve, this.#parameters, describe);
    return { curve, y, sigma, box: this.#parameters.box };
  }

  #estimates(rows: readonly Row[]): Estimate[] {
    if (rows.length > 0) for (const name of this.variables) checkColumn(rows, name, "The model");
    const curve = bindModel(this.options.model, this.#parameters, rows, [...rows.keys()]);
    const derivatives = curve.derivatives(this.#best);
    // Resampled parameters can lie along a curved valley, so their curves are used and not a tangent.
    const refitted = this.#refits?.map((params) => curve.values(params));
    return Array.from(curve.values(this.#best), (value, i) => {
      const linear = propagate(
        this.#uncertainty,
        derivatives.map((column) => column[i]),
      );
      if (!refitted || !Number.isFinite(linear)) return { value, error: linear };
      return {
        value,
        error: spread(
          value,
          refitted.map((values) => values[i]),
        ),
      };
    });
  }

  /** The fitted model and its standard error at one point, as in `at({ L: 1e6 })`. */
  at(point: Row): Estimate {
    checkOption(
      typeof point === "object" && point !== null,
      "The point",
      point,
      "an object such as { L: 100 }",
    );
    return this.#estimates([point])[0];
  }

  /** @internal `predict`, as plain rows, for the explorer. */
  predictRows(data: Data, options: PredictOptions = {}): Row[] {
    const rows = toRows(data);
    const dof = this.errors === "scaled" ? this.dof : Infinity;
    const measured = { y: this.options.y, error: this.errorColumn, dof };
    return predictionRows(rows, this.#estimates(rows), measured, options);
  }

  /** @internal `residuals`, as plain rows, for the explorer. */
  residualRows(): Row[] {
    return this.predictRows(this.used.map((i) => this.points[i]));
  }

  /** A report of the parameters, the goodness of fit and any warnings. */
  toString(): string {
    return fitReport(this);
  }

  /** The results without the data. Infinity is written as text, and NaN as null. */
  toJSON(): Record<string, unknown> {
    const { params, free, covariance, errors, chi2, dof, expectedChi2, pValue, aicc } = this;
    const { y, model } = this.options;
    const { converged, warnings } = this;
    return jsonSafe({
      y,
      model: String(model),
      params,
      free,
      covariance,
      errors,
      chi2,
      dof,
      expectedChi2,
      pValue,
      aicc,
      converged,
      warnings,
    });
  }
}
