import { checkKeys, checkOption } from "../../analysis/problems.js";

/** How an explorer starts out. In labels, `u_{RD}` is a subscript and `L^{1/2}` a superscript. */
export interface ExploreOptions {
  /** For a fit, the column along the x axis. By default, the variable with the most values. */
  x?: string;
  /** For a fit, the column whose values get a curve each. By default, another variable. */
  color?: string;
  /** `"inverse"` plots against 1 / x. The default suits the result and its data. */
  xScale?: "linear" | "log" | "inverse";
  /** The default is `"log"` for a power law or a collapse, and `"linear"` otherwise. */
  yScale?: "linear" | "log";
  /** The label of the x axis. */
  xLabel?: string;
  /** The label of the y axis. */
  yLabel?: string;
  /** The title of the legend. */
  colorLabel?: string;
  /** A heading above the figure. */
  title?: string;
  /** What the copied code calls the table that was fitted. The default is `"table"`. */
  data?: string;
}

const TEXTS = ["x", "color", "xLabel", "yLabel", "colorLabel", "title", "data"] as const;

export function checkExploreOptions(options: ExploreOptions): void {
  checkKeys("explore", options, [...TEXTS, "xScale", "yScale"]);
  for (const name of TEXTS) {
    const value = options[name];
    const expected = name === "data" ? `the table's name as text, such as "table"` : "text";
    checkOption(value === undefined || typeof value === "string", name, value, expected);
  }
  const { xScale = "log", yScale = "log" } = options;
  const known = ["linear", "log", "inverse"].includes(xScale);
  checkOption(known, "xScale", xScale, '"linear", "log" or "inverse"');
  checkOption(["linear", "log"].includes(yScale), "yScale", yScale, '"linear" or "log"');
}
