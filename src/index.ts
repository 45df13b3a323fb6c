export type { Estimate, Run } from "./engine/run.js";
export type { Progress } from "./engine/session.js";
export { evaluate, type EvaluateOptions } from "./analysis/evaluate.js";
export { fit, type Fit } from "./analysis/fit.js";
export type { FitOptions } from "./analysis/fit/options.js";
export { formatEstimate } from "./analysis/format.js";
export { AnalysisError, type Warning } from "./analysis/problems.js";
