/** The width against time at one size, by increasing time. */
export interface Growth {
  logSize: number;
  logTime: Float64Array;
  /** The squared width, and the standard error of the logarithm of the width. */
  w2: Float64Array;
  noise: Float64Array;
}

/** A growth curve in logarithms, less the intrinsic width, with slopes for cubic interpolation. */
export interface LogCurve {
  logSize: number;
  x: Float64Array;
  y: Float64Array;
  slope: Float64Array;
  sigma: Float64Array;
}

/** The mismatch of curves at a given z is a parabola in α: its least value, where, and how steep. */
export interface Mismatch {
  least: number;
  alpha: number;
  curvature: number;
}

/** With fewer points to compare, a chance crossing of two curves would pass for a collapse. */
const MIN_OVERLAP = 3;

export function toLogCurve(
  { logSize, logTime: x, w2, noise }: Growth,
  intrinsic2: number,
): LogCurve {
  const n = x.length;
  const [y, sigma, slope] = [new Float64Array(n), new Float64Array(n), new Float64Array(n)];
  for (let i = 0; i < n; i++) {
    y[i] = 0.5 * Math.log(w2[i] - intrinsic2);
    sigma[i] = (noise[i] * w2[i]) / (w2[i] - intrinsic2);
  }
  for (let i = 0; i < n; i++) {
    // The slope of the parabola through the three nearest points.
    const m = Math.min(Math.max(i, 1), n - 2);
    const left = (y[m] - y[m - 1]) / (x[m] - x[m - 1]);
    const right = (y[m + 1] - y[m]) / (x[m + 1] - x[m]);
    slope[i] = left + ((right - left) * (2 * x[i] - x[m - 1] - x[m])) / (x[m + 1] - x[m - 1]);
  }
  return { logSize, x, y, slope, sigma };
}

/**
 * Compares every point with each other curve at the same t / L^z, and averages the squared gaps in
 * units of their errors. Undefined if two neighbouring sizes barely overlap. `curves` are by size.
 */
export function mismatch(curves: readonly LogCurve[], z: number): Mismatch | undefined {
  let [count, gg, gs, ss] = [0, 0, 0, 0];
  for (let a = 0; a < curves.length; a++) {
    for (let b = 0; b < curves.length; b++) {
      if (a === b) continue;
      const own = curves[a];
      const { x, y, slope, sigma, logSize } = curves[b];
      const sizes = own.logSize - logSize;
      const last = x.length - 1;
      let overlap = 0;
      let k = 0;
      for (let i = 0; i < own.x.length; i++) {
        const at = own.x[i] - z * sizes;
        if (at <= x[0]) continue;
        if (at >= x[last]) break;
        while (x[k + 1] < at) k++;
        const h = x[k + 1] - x[k];
        const t = (at - x[k]) / h;
        const rise = y[k + 1] - y[k];
        const bend = (1 - t) * (h * slope[k] - rise) - t * (h * slope[k + 1] - rise);
        const gap = own.y[i] - (y[k] + t * rise + t * (1 - t) * bend);
        const other = sigma[k] + t * (sigma[k + 1] - sigma[k]);
        // A point fades in over the other curve's end intervals, which keeps the measure continuous.
        const share = k === 0 ? t : k === last - 1 ? 1 - t : 1;
        const weight = share / (own.sigma[i] * own.sigma[i] + other * other);
        overlap += share;
        gg += weight * gap * gap;
        gs += weight * gap * sizes;
        ss += weight * sizes * sizes;
      }
      if (Math.abs(a - b) === 1 && overlap < MIN_OVERLAP) return undefined;
      count += overlap;
    }
  }
  const least = (gg - (gs * gs) / ss) / count;
  return Number.isFinite(least)
    ? { least: Math.max(0, least), alpha: gs / ss, curvature: ss / count }
    : undefined;
}

export function qualityOf(found: Mismatch | undefined, alpha = found?.alpha ?? NaN): number {
  return found ? found.least + found.curvature * (alpha - found.alpha) ** 2 : Infinity;
}
