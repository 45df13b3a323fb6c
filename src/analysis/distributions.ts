import jStat from "jstat";

/** The probability within one standard deviation of a normal distribution's mean. */
export const ONE_SIGMA = 0.6826894921370859;

/** The probability of a χ² at least this large. It is accurate to about 1e-14, and 0 below that. */
export function chi2Tail(chi2: number, dof: number): number {
  return dof > 0 ? Math.max(0, 1 - jStat.chisquare.cdf(chi2, dof)) : NaN;
}

/** The probability of a ratio of two variances at least this large. */
export function fTail(ratio: number, dof1: number, dof2: number): number {
  return Math.max(0, 1 - jStat.centralF.cdf(ratio, dof1, dof2));
}

/** How many standard errors hold the probability `level`, if the error has `dof` degrees of freedom. */
export function coverageFactor(level: number, dof: number): number {
  const p = (1 + level) / 2;
  if (dof === Infinity) return jStat.normal.inv(p, 0, 1);
  return dof > 0 ? jStat.studentt.inv(p, dof) : NaN;
}
