import { formatColumns, formatEstimate, formatNumber } from "../format.js";
import { warningLines } from "../problems.js";
import { formatP } from "./diagnose.js";
import type { RowFit } from "./row-fit.js";

export function fitReport(fit: RowFit): string {
  const { y, model } = fit.options;
  const formula = typeof model === "string" ? model : `f(${fit.variables.join(", ")})`;
  const count = fit.used.length === fit.points.length ? "" : ` of ${fit.points.length}`;
  const params = Object.entries(fit.params).map(([name, estimate]) => [
    name,
    formatEstimate(estimate),
    fit.free.includes(name) ? "" : "fixed",
  ]);
  return [
    `Fit of ${y} = ${formula} to ${fit.used.length}${count} points`,
    ...formatColumns(params),
    goodness(fit),
    origin(fit),
    ...warningLines(fit.warnings),
  ].join("\n");
}

function goodness({ chi2, dof, expectedChi2, pValue, aicc, errors, options }: RowFit): string {
  const freedom = `${dof} degree${dof === 1 ? "" : "s"} of freedom`;
  const parts = [`χ² = ${formatNumber(chi2, 4)} for ${freedom}`];
  if (errors === "resampled") {
    parts[0] = `χ² = ${formatNumber(chi2, 4)} where resampling expects ${formatNumber(expectedChi2, 3)}`;
  } else if (errors === "scaled" && dof > 0) {
    const scatter = Math.sqrt(chi2 / dof);
    const size = options.weights ? `${formatNumber(100 * scatter, 3)} %` : formatNumber(scatter, 4);
    parts[0] = `Residual standard deviation ${size} for ${freedom}`;
  }
  if (!Number.isNaN(pValue)) parts.push(formatP(pValue));
  if (Number.isFinite(aicc)) parts.push(`AICc = ${formatNumber(aicc, 5)}`);
  return parts.join(", ");
}

function origin({ errors, errorColumn, options, data, points }: RowFit): string {
  if (errors === "absolute") return `Errors are absolute, from the column ${errorColumn}.`;
  if (errors === "scaled") {
    return `Errors are scaled by the residuals, with ${options.weights ?? "equal"} weights.`;
  }
  const pooled = "t" in data[0] && !("t" in points[0]) ? " Each point is a mean over t." : "";
  return `Errors come from resampling blocks of trials.${pooled}`;
}
