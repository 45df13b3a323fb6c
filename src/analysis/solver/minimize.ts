import { allFinite, dot, norm, type Box, type Curve } from "./curve.js";
import { decompose, significant, solveModes, type Mode } from "./decompose.js";

/** Minimize χ² = Σ ((y − curve) / sigma)² inside a box. */
export interface LeastSquares {
  curve: Curve;
  y: Float64Array;
  sigma: Float64Array;
  box: Box;
}

export interface Minimum {
  params: number[];
  chi2: number;
  converged: boolean;
  iterations: number;
}

export interface Search {
  maxIterations: number;
  /** Stop when the next step would change the weighted residuals by this fraction of their norm. */
  tolerance?: number;
  /** The first trust radius, as a fraction of the size of the start. */
  radius?: number;
  /** Measure steps by their effect on the residuals, or relative to each parameter's size. */
  metric?: "effect" | "relative";
}

export function residualsAt(
  { curve, y, sigma }: LeastSquares,
  params: readonly number[],
): Float64Array {
  const residuals = curve.values(params);
  for (let i = 0; i < y.length; i++) residuals[i] = (y[i] - residuals[i]) / sigma[i];
  return residuals;
}

export function jacobianAt(
  { curve, sigma }: LeastSquares,
  params: readonly number[],
): Float64Array[] {
  const columns = curve.derivatives(params);
  for (const column of columns) for (let i = 0; i < sigma.length; i++) column[i] /= sigma[i];
  return columns;
}

/**
 * Levenberg–Marquardt as a scaled trust region (Moré 1978), on the singular value decomposition of
 * the Jacobian. Parameters that press against a bound are held there for the step.
 */
export function minimize(problem: LeastSquares, start: readonly number[], search: Search): Minimum {
  const { maxIterations, tolerance = 1e-11, metric = "effect" } = search;
  const { lower, upper } = problem.box;
  const rounding = 4 * Number.EPSILON * norm(problem.y.map((y, i) => y / problem.sigma[i]));
  const scales = start.map(() => 0);
  let params = [...start];
  let residuals = residualsAt(problem, params);
  let chi2 = dot(residuals, residuals);
  let radius = NaN;
  let lastGain = Infinity;
  let iterations = 0;
  const finish = (converged: boolean): Minimum => ({ params, chi2, converged, iterations });
  const blocked = (j: number, push: number): boolean =>
    (params[j] <= lower[j] && push <= 0) || (params[j] >= upper[j] && push >= 0);

  for (; iterations < maxIterations; iterations++) {
    const jacobian = jacobianAt(problem, params);
    const effects = jacobian.map(norm);
    if (!allFinite(effects) || !Number.isFinite(chi2)) return finish(false);
    params.forEach((p, j) => {
      if (metric === "effect") scales[j] = Math.max(scales[j], effects[j]) || 1;
      else scales[j] = 1 / (Math.max(Math.abs(p), 1e-3 * Math.abs(start[j])) || 1);
    });
    if (iterations === 0) {
      const size = norm(params.map((p, j) => p * scales[j]));
      radius = (search.radius ?? 1) * (size || Math.sqrt(chi2));
    }
    const modesOf = (moving: number[], by: number[]): Mode[] =>
      significant(
        decompose(
          moving.map((j) => jacobian[j]),
          moving.map((j) => by[j] || 1),
          residuals,
        ),
      );

    const moving = params.map((_, j) => j).filter((j) => !blocked(j, dot(jacobian[j], residuals)));
    const modes = modesOf(moving, scales);
    // A stale scale can hide a direction in which χ² still falls, so look again with fresh ones.
    const stale = moving.some((j) => effects[j] < 1e-3 * scales[j]) || metric !== "effect";
    const resolved = stale && modes.length < moving.length ? modesOf(moving, effects) : modes;
    const gain = norm(resolved.map((mode) => mode.projection));
    if (gain <= tolerance * Math.sqrt(chi2) + rounding / 4) return finish(true);

    // Close to the minimum χ² is too flat to judge a step. The gain, a gradient, still can.
    const noise = rounding * Math.sqrt(chi2) + 4 * Number.EPSILON * chi2;
    const polishing = gain * gain <= 10 * noise;
    if (polishing && gain >= lastGain) return finish(true);
    lastGain = polishing ? gain : Infinity;

    for (;;) {
      let active = moving;
      let step = trustedStep(modes, active.length, radius);
      while (active.some((j, m) => blocked(j, step[m]))) {
        active = active.filter((j, m) => !blocked(j, step[m]));
        step = trustedStep(modesOf(active, scales), active.length, radius);
      }
      const trial = [...params];
      const change = new Float64Array(residuals.length);
      active.forEach((j, m) => {
        trial[j] = Math.min(upper[j], Math.max(lower[j], params[j] + step[m] / scales[j]));
        for (let i = 0; i < change.length; i++)
          change[i] += jacobian[j][i] * (trial[j] - params[j]);
      });
      if (!allFinite(trial) || norm(change) <= rounding / 100) {
        // No step helps. That is a minimum if what remains is far below the parameters' errors.
        return finish(gain <= 1e-5 * Math.sqrt(chi2) + 100 * rounding);
      }
      const trialResiduals = residualsAt(problem, trial);
      const trialChi2 = dot(trialResiduals, trialResiduals);
      const predicted = 2 * dot(change, residuals) - dot(change, change);
      let ratio = predicted > 0 ? (chi2 - trialChi2) / predicted : -1;
      if (polishing && trialChi2 <= chi2 + 10 * noise) ratio = 1;
      if (!(ratio >= 0.25)) radius = Math.min(radius, norm(step)) * (ratio > -1 ? 0.5 : 0.25);
      else if (ratio > 0.75) radius = Math.max(radius, 2 * norm(step));
      if (ratio > 1e-4) {
        [params, residuals, chi2] = [trial, trialResiduals, trialChi2];
        break;
      }
      if (!(radius > 0)) return finish(false);
    }
  }
  return finish(false);
}

/** The Gauss–Newton step, damped until it is about as long as `radius`. */
function trustedStep(modes: readonly Mode[], count: number, radius: number): number[] {
  let lambda = 0;
  for (let round = 0; round < 50; round++) {
    let squared = 0;
    let slope = 0;
    for (const { size, projection } of modes) {
      const amount = (size * projection) / (size * size + lambda);
      squared += amount * amount;
      slope += (amount * amount) / (size * size + lambda);
    }
    const length = Math.sqrt(squared);
    if (length <= 1.05 * radius) break;
    lambda += ((length / radius - 1) * squared) / slope; // Newton's method on 1 / length
  }
  return solveModes(modes, count, lambda);
}
