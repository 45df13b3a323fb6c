import { EigenvalueDecomposition } from "ml-matrix";
import { formatNumber } from "../format.js";
import type { Warning } from "../problems.js";
import { allFinite, norm } from "../solver/curve.js";
import { decompose, solveModes } from "../solver/decompose.js";
import { minimize, type Minimum } from "../solver/minimize.js";
import { uncertaintyAt } from "../solver/solve.js";
import { problemOf, type Form, type Series, type Trial } from "./trial.js";

const upTo = (count: number): number[] => Array.from({ length: count }, (_, k) => k + 1);

/** Eq. 10 of the moving-window paper: (a0 + a1/L + …) / (1 + b1/L + …). */
function rationalForm(top: number, bottom: number): Form {
  const sum = (first: string, letter: string, degree: number, size: string): string =>
    [first, ...upTo(degree).map((k) => `${letter}${k} / ${size}${k > 1 ? `^${k}` : ""}`)].join(
      " + ",
    );
  return {
    degrees: [top, bottom],
    names: ["a0", ...upTo(top).map((k) => `a${k}`), ...upTo(bottom).map((k) => `b${k}`)],
    formula(size) {
      const numerator = sum("a0", "a", top, size);
      if (bottom === 0) return numerator;
      return `${top > 0 ? `(${numerator})` : numerator} / (${sum("1", "b", bottom, size)})`;
    },
  };
}

/** Fits every pair of degrees up to these that has at most `maxParams` coefficients. */
export function fitRationals(
  series: Series,
  [maxTop, maxBottom]: readonly number[],
  maxParams: number,
): Trial[] {
  const trials: Trial[] = [];
  for (let top = 0; top <= maxTop; top++) {
    for (let bottom = 0; bottom <= maxBottom && top + bottom < maxParams; bottom++) {
      trials.push(fitRational(series, top, bottom, trials));
    }
  }
  return trials.sort((a, b) => a.names.length - b.names.length);
}

/** χ² has local minima, so start both from the linearized problem and from the best simpler fit. */
function fitRational(series: Series, top: number, bottom: number, earlier: Trial[]): Trial {
  const form = rationalForm(top, bottom);
  const problem = problemOf(form, series);
  const starts = [linearized(series, top, bottom)];
  const [simpler] = earlier
    .filter(({ names, flaw }) => !flaw && names.every((name) => form.names.includes(name)))
    .sort((a, b) => a.solution.chi2 - b.solution.chi2);
  if (simpler && bottom > 0) {
    starts.push(
      form.names.map((name) => simpler.solution.params[simpler.names.indexOf(name)] ?? 0),
    );
  }
  const poleOf = ({ params }: Minimum): Warning | undefined =>
    findPole(params.slice(top + 1), series.sizes);
  // A pole can always absorb one noisy point, so a sound minimum wins unless it is much worse.
  const merit = (minimum: Minimum): number =>
    (minimum.converged && !poleOf(minimum) ? 1 : 3) * minimum.chi2;
  const best = starts
    .map((start) => minimize(problem, start, { maxIterations: 40, tolerance: 1e-6 }))
    .reduce((a, b) => (merit(b) < merit(a) || Number.isNaN(a.chi2) ? b : a));
  return {
    ...form,
    solution: { ...best, ...uncertaintyAt(problem, best.params) },
    flaw: poleOf(best),
  };
}

/** Solves y·Q = P by linear least squares, reweighting by the last Q (Sanathanan and Koerner). */
function linearized({ sizes, y, sigma }: Series, top: number, bottom: number): number[] {
  let params = new Array<number>(top + bottom + 1).fill(0);
  for (let round = 0; round < (bottom > 0 ? 4 : 1); round++) {
    const b = params.slice(top + 1);
    const weights = sizes.map(
      (L, i) => 1 / (sigma[i] * b.reduce((q, c, k) => q + c / L ** (k + 1), 1)),
    );
    if (!allFinite(weights)) break;
    const columns = [
      ...[0, ...upTo(top)].map((k) => weights.map((w, i) => w / sizes[i] ** k)),
      ...upTo(bottom).map((k) => weights.map((w, i) => (-w * y[i]) / sizes[i] ** k)),
    ];
    const scales = columns.map((column) => norm(column) || 1);
    if (!allFinite(scales)) break;
    const { modes, project } = decompose(columns, scales);
    const parts = project(weights.map((w, i) => w * y[i]));
    params = solveModes(modes, parts, columns.length).map((p, j) => p / scales[j]);
  }
  return params;
}

/**
 * Looks for a zero of 1 + b1/L + b2/L² + … that spoils the limit. One on or near the real axis, above
 * half the smallest size, puts a spike in or next to the data. One of any phase beyond the largest
 * size makes the curve turn where there are no data.
 */
function findPole(b: readonly number[], sizes: Float64Array): Warning | undefined {
  if (b.length === 0 || !allFinite(b)) return undefined;
  const companion = b.map((_, row) => b.map((c, k) => (row === 0 ? -c : Number(k === row - 1))));
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(companion);
  for (const [k, re] of realEigenvalues.entries()) {
    const im = Math.abs(imaginaryEigenvalues[k]);
    const beyond = Math.hypot(re, im) > sizes[sizes.length - 1];
    if (!beyond && !(re > sizes[0] / 2 && im < re / 2)) continue;
    const where = formatNumber(re, 3) + (im > 0 ? ` ± ${formatNumber(im, 3)}i` : "");
    const message = `There is a pole at size ${where}, ${beyond ? "beyond" : "in or near"} the fitted range.`;
    return { name: "pole", message };
  }
  return undefined;
}
