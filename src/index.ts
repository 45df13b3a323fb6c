import { terminalProgress } from "./display/progress.js";
import { session } from "./engine/session.js";

// The kernel sets its own; anywhere else, long work shows a bar on stderr.
session.onProgress ??= terminalProgress();

export { defineModel, type ModelDefinition } from "./engine/define-model.js";
export type { Context, Model, Trial } from "./engine/model.js";
export type { RunOptions } from "./engine/options.js";
export type { Param } from "./engine/params.js";
export type { Random } from "./engine/random.js";
export { simulate } from "./engine/simulate.js";
export { storedRuns } from "./engine/store/stored.js";
export { type Grid, sweep, type SweepOptions } from "./engine/sweep.js";
export { horizon } from "./models/horizon/index.js";
export type { HorizonParams } from "./models/horizon/params.js";
export type { Estimate, Run } from "./engine/run.js";
export type { Progress } from "./engine/session.js";
export { claim, type Claim, type ClaimOptions } from "./analysis/claim.js";
export type { Statement } from "./analysis/claim/statement.js";
export { collapse, type Collapse } from "./analysis/collapse.js";
export type { CollapseOptions } from "./analysis/collapse/options.js";
export { effectiveExponents } from "./analysis/effective-exponents.js";
export { extrapolate, type Extrapolation } from "./analysis/extrapolate.js";
export type { ExtrapolateOptions } from "./analysis/extrapolate/options.js";
export { powerLaw, type PowerLaw, type PowerLawOptions } from "./analysis/power-law.js";
export { average, resample } from "./analysis/resample.js";
export { evaluate, type EvaluateOptions } from "./analysis/evaluate.js";
export { fit, type Fit } from "./analysis/fit.js";
export type { FitOptions } from "./analysis/fit/options.js";
export { formatEstimate } from "./analysis/format.js";
export { AnalysisError, type Warning } from "./analysis/problems.js";
export { display } from "./display/display.js";
export { type Figure, panels, plot } from "./display/plot/figure.js";
export type { Layer, PlotOptions } from "./display/plot/options.js";
export type { ReadOptions } from "./tables/names.js";
export { readTable } from "./tables/read.js";
export { writeTable } from "./tables/write.js";
export { published, type Published } from "./notebook/published.js";
