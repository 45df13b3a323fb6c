import { RowFit } from "../../../analysis/fit/row-fit.js";
import { formatEstimate, formatNumber } from "../../../analysis/format.js";
import type { CurveSession } from "./curve-session.js";
import { BY_HAND, type Summary } from "./session.js";

const ORIGINS = {
  absolute: "Errors follow from those of the points.",
  scaled: "Errors are scaled by the residuals.",
  resampled: "Errors come from resampling blocks of trials.",
};

function noteOn({ result, byHand, form }: CurveSession): string {
  if (byHand) return BY_HAND;
  if (result instanceof RowFit) {
    const plain = "This is now a plain fit, whose errors leave out the choice of degrees. ";
    return (form ? plain : "") + ORIGINS[result.errors];
  }
  const parts = Object.entries(result.split)
    .filter(([name, part]) => name === "statistics" || part > 0)
    .map(([name, part]) => `${name} ${formatNumber(part, 2)}`);
  return `The limit's error comes from ${parts.join(", ")}.`;
}

export function curveSummary(session: CurveSession): Summary {
  const { result, spec, byHand } = session;
  const { chi2, dof, pValue, used, points } = result;
  const figures: Summary["figures"] = [];
  if (spec.call.name === "extrapolate") {
    const { y, size } = spec.call.options;
    const limit =
      result instanceof RowFit ? result.at({ ...points[used[0]], [size]: Infinity }) : result;
    figures.push([`${y} as ${size} → ∞`, formatEstimate(limit)]);
  }
  if (spec.call.name === "fit" && spec.call.oneCurve && result.params.exponent) {
    figures.push(["exponent", formatEstimate(result.params.exponent)]);
  }
  figures.push(["χ²", formatNumber(chi2, 4)]);
  if (result instanceof RowFit && result.errors === "resampled") {
    figures.push(["expected χ²", formatNumber(result.expectedChi2, 3)]);
  } else figures.push(["dof", String(dof)]);
  if (result instanceof RowFit && result.errors === "scaled" && dof > 0) {
    const scatter = Math.sqrt(chi2 / dof);
    const text = result.options.weights
      ? `${formatNumber(100 * scatter, 3)} %`
      : formatNumber(scatter, 3);
    figures.push(["scatter", text]);
  }
  if (!Number.isNaN(pValue))
    figures.push(["p", pValue < 1e-10 ? "< 1e-10" : formatNumber(pValue, 2)]);
  if (result instanceof RowFit && !byHand && Number.isFinite(result.aicc)) {
    figures.push(["AICc", formatNumber(result.aicc, 4)]);
  }
  figures.push(["points", `${used.length} of ${points.length}`]);
  // A curve set by hand is expected to miss the points.
  const warnings = result.warnings.filter(({ name }) => !byHand || name !== "poor-fit");
  return { figures, note: noteOn(session), warnings, report: String(result) };
}
