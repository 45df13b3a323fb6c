export type { Estimate, Run } from "./engine/run.js";
export type { Progress } from "./engine/session.js";
