import type * as Plot from "@observablehq/plot";
import type { PanelOptions } from "./options.js";
import type { Style } from "./style.js";

/** Observable Plot, which is passed in so that it loads only when something is drawn. */
export type Library = typeof Plot;

/** A figure with its data read and its axes chosen, which can be drawn at any size. */
export interface Scene extends PanelOptions {
  description: string;
  xLabel: string;
  yLabel: string;
  /** The labels left of the frame, for which the margin must have room. */
  yTicks: string[];
  /** The height that a frame should have, if its content decides that. */
  frameHeight?: number;
  /** A frame's height over its width, if the axes must have the same scale. */
  aspect?: number;
  panels: Panel[];
  legend: LegendRow[];
  /** What could not be drawn. */
  notes: string[];
}

export interface Panel {
  title?: string;
  /** Scales and marks for a frame. Only the first panel in a row labels its y ticks. */
  plot(frame: { width: number; height: number; first: boolean }): Plot.PlotOptions;
}

export interface LegendRow {
  title?: string;
  entries: { label: string; style: Style }[];
  /** A continuous scale: its colours from left to right, and its ticks at shares of its length. */
  ramp?: { colors: string[]; ticks: { at: number; label: string }[] };
}

/** A piece of SVG with its top left corner at the origin. */
export interface Block {
  svg: string;
  height: number;
}

/** Counts what could not be drawn, by cause. */
export class Omissions {
  private readonly causes = new Map<string, Map<string, number>>();

  /** `what` is a noun in the singular, such as "point". */
  add(what: string, cause: string): void {
    const counts = this.causes.get(what) ?? new Map<string, number>();
    this.causes.set(what, counts.set(cause, (counts.get(cause) ?? 0) + 1));
  }

  notes(): string[] {
    return [...this.causes].map(([what, counts]) => {
      const parts = [...counts].map(([cause, n]) => `${n} ${what}${n > 1 ? "s" : ""} ${cause}`);
      return `Not drawn: ${parts.join(", ")}.`;
    });
  }
}

/** Why an axis has no place for a value, or undefined if it has one. */
export function fault(name: string, value: number, log: boolean): string | undefined {
  if (Number.isNaN(value)) return `with ${name} missing or NaN`;
  if (!Number.isFinite(value)) return `with ${name} = ${value < 0 ? "−" : ""}∞`;
  if (log && value <= 0) return `with ${name} ≤ 0 on a log axis`;
  // Past these, the arithmetic of an axis would overflow.
  if (Math.abs(value) > 1e250) return `with ${name} beyond ±1e250`;
  return log && value < 1e-250 ? `with ${name} below 1e-250` : undefined;
}
