import type { Interval } from "../../../analysis/problems.js";

/** A parameter as the panel shows it. */
export interface Parameter {
  name: string;
  label: string;
  value: number;
  /** NaN while it is not known. */
  error: number;
  fixed: boolean;
  bounds: Interval;
  /** How far its slider should reach to either side. */
  reach: number;
}

/** The value without the digits that are far below its error, so that boxes and code stay short. */
export function shortValue({ value, error, fixed, bounds }: Parameter): number {
  if (fixed) return value;
  const needed = Math.ceil(Math.log10(Math.abs(value) / error)) + 3;
  const digits = needed > 5 ? Math.min(needed, 10) : 5;
  return clamp(Number(value.toPrecision(digits)), bounds);
}

export function clamp(value: number, [low, high]: Interval): number {
  return Math.min(high, Math.max(low, value));
}
