import { horizon, simulate } from "horizon-lab";
import { quiet } from "../../engine/support.js";

export { agree, at } from "../support.js";

export const engines = ["simd", "plain"];

export const run = (params) => simulate(horizon, params, quiet);
