import type { Estimate } from "../estimate.js";
import { formatNumber } from "../format.js";
import { allowed, type Statement } from "./statement.js";

/** What our value says of a published statement. */
export type Verdict = "reproduced" | "differs" | "inconclusive";

export const VERDICTS: readonly Verdict[] = ["reproduced", "differs", "inconclusive"];

/** In standard errors. The gap between them keeps chance from turning agreement into a finding. */
const AGREES = 2;
const DIFFERS = 3;

export function judge(
  statement: Statement,
  ours: Estimate,
  resolution = Math.max(statement.tolerance ?? 0, statement.error ?? 0),
): { verdict: Verdict; reason: string } {
  if (Number.isNaN(ours.value) || !Number.isFinite(ours.error)) {
    return { verdict: "inconclusive", reason: "Our value or its error is undetermined." };
  }
  const [low, high] = allowed(statement);
  const sigma = Math.hypot(ours.error, statement.error ?? 0);
  // The distance outside what is allowed, negative inside. Exact values may differ by rounding.
  const rounding = Number.isFinite(ours.value) ? 1e-12 * Math.abs(ours.value) : 0;
  const below = low === -Infinity ? -Infinity : low - ours.value;
  const above = high === Infinity ? -Infinity : ours.value - high;
  const outside = Math.max(below, above) - rounding;
  const target = low === high ? "from the published value" : "outside what the paper allows";
  const distance =
    sigma > 0
      ? `Ours is ${formatNumber(Math.max(0, outside) / sigma, 2)} standard errors ${target}`
      : `Ours is ${formatNumber(outside, 2)} ${target}`;

  if (outside > DIFFERS * sigma) return { verdict: "differs", reason: `${distance}.` };
  if (outside > AGREES * sigma) {
    return {
      verdict: "inconclusive",
      reason: `${distance}: too far to agree, too near to differ.`,
    };
  }
  if (outside <= -AGREES * sigma)
    return { verdict: "reproduced", reason: "Ours is within what the paper allows." };
  const position = outside > 0 || low === high ? distance : "Ours is within what the paper allows";
  if (resolution === 0 && ours.error > 0) {
    return {
      verdict: "inconclusive",
      reason: `Ours is within ${AGREES} standard errors of the bound.`,
    };
  }
  const needed = `the resolution of ${formatNumber(resolution)}`;
  return ours.error <= resolution
    ? { verdict: "reproduced", reason: `${position}, and our error is within ${needed}.` }
    : { verdict: "inconclusive", reason: `${position}, but our error exceeds ${needed}.` };
}
