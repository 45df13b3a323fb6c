import type { CollapseSpec, CurveSpec, Spec } from "../spec.js";
import { CollapseSession } from "./collapse-session.js";
import { CurveSession } from "./curve-session.js";

/** The state in which an explorer opens, and to which Reset returns. */
export function openSession(spec: Spec): CurveSession | CollapseSession {
  return spec.call.name === "collapse"
    ? new CollapseSession(spec as CollapseSpec)
    : new CurveSession(spec as CurveSpec);
}
