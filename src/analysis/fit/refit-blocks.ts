import { fewestBlocks, type Sample } from "../blocks/average-blocks.js";
import { replicates } from "../blocks/replicates.js";
import { fTail } from "../distributions.js";
import { minimize, residualsAt, type LeastSquares } from "../solver/minimize.js";
import type { Solution, Uncertainty } from "../solver/solve.js";

export interface Resampled {
  uncertainty: Uncertainty;
  /** The mean of χ² if the model is right, which for correlated points is not the usual count. */
  expectedChi2: number;
  pValue: number;
  /** The fraction of refits that did not converge. */
  failed: number;
}

/** Repeats a fit, with the same weights, on resampled blocks. */
export function refitBlocks(
  problem: LeastSquares,
  best: Solution,
  sample: Sample,
  y: string,
  used: readonly number[],
): Resampled {
  const { count, draw } = replicates(sample);
  const residuals = residualsAt(problem, best.params);
  // A thousandth of an error is close enough, however large χ² is.
  const search = {
    maxIterations: best.converged ? 100 : 5,
    tolerance: 1e-3 / Math.sqrt(1 + best.chi2),
  };
  const axes: number[][] = [];
  const noise: number[] = [];
  let failures = 0;
  for (let r = 0; r < count; r++) {
    const values = draw(r, y);
    const replica = { ...problem, y: problem.y.map((_, k) => values[used[k]]) };
    const { params, converged } = minimize(replica, best.params, search);
    if (!converged) failures++;
    axes.push(params.map((p, j) => (p - best.params[j]) / Math.sqrt(count)));
    // The change in the residuals is the noise that the fit cannot absorb: χ² for a right model.
    noise.push(
      residualsAt(replica, params).reduce((sum, x, k) => sum + (x - residuals[k]) ** 2, 0),
    );
  }

  // Satterthwaite's approximation, as an F distribution because the errors are estimated too.
  const mean = noise.reduce((sum, x) => sum + x) / count;
  const variance = noise.reduce((sum, x) => sum + (x - mean) ** 2, 0) / count;
  const dof = used.length - best.params.length;
  const modes = Math.min(dof, (2 * mean * mean) / variance);
  return {
    uncertainty: { axes, flat: best.flat },
    expectedChi2: mean,
    pValue: dof > 0 ? fTail(best.chi2 / mean, modes, modes * (fewestBlocks(sample) - 1)) : NaN,
    failed: failures / count,
  };
}
