import type { Measurement } from "../blocks/measure.js";
import { checkKeys, checkOption } from "../problems.js";
import type { Selection } from "../rows.js";

/** What `collapse` collapses, and how. A bare `range` is one of times. */
export interface CollapseOptions extends Measurement, Selection {
  /** The column of system sizes. The default is `"L"`. */
  size?: string;
  /** The column of times. The default is `"t"`. */
  time?: string;
  /** Fixes the roughness exponent. By default it is optimized. */
  alpha?: number;
  /** Fixes the dynamic exponent. By default it is optimized. */
  z?: number;
  /** A width w₀ that does not scale, so that w² − w₀² collapses: a value (0 by default), or `"free"`. */
  intrinsicWidth?: number | "free";
  /** `false` skips the resampling and leaves the errors NaN, as for a slider or inside `resample`. */
  resample?: boolean;
}

/** A point at which to look at a collapse. What is left out keeps its optimized value. */
export interface Exponents {
  alpha?: number;
  z?: number;
  intrinsicWidth?: number;
}

const KEYS = [
  "size",
  "time",
  "y",
  "error",
  "power",
  "alpha",
  "z",
  "intrinsicWidth",
  "resample",
  "range",
  "exclude",
];

export function checkCollapseOptions(options: CollapseOptions): void {
  checkKeys("collapse", options, KEYS);
  const { alpha, z, intrinsicWidth, resample = true } = options;
  checkExponents({ alpha, z, intrinsicWidth: intrinsicWidth === "free" ? 0 : intrinsicWidth });
  checkOption(typeof resample === "boolean", "resample", resample, "true or false");
}

export function checkExponents(exponents: Exponents): void {
  checkKeys("A collapse", exponents, ["alpha", "z", "intrinsicWidth"]);
  const { alpha = 0, z = 1, intrinsicWidth = 0 } = exponents;
  checkOption(Number.isFinite(alpha), "alpha", alpha, "a finite number");
  checkOption(Number.isFinite(z) && z > 0, "z", z, "a positive number");
  const isWidth = Number.isFinite(intrinsicWidth) && intrinsicWidth >= 0;
  checkOption(isWidth, "intrinsicWidth", intrinsicWidth, 'a number from 0 up, or "free"');
}
