import { escapeMarkup } from "./escape.js";

/** Text, or text with a colour for the cell. */
export type GridCell = string | { text: string; color: string };

/** A table of texts, to be shown as HTML and as plain text. */
export interface Grid {
  head?: string[];
  rows: GridCell[][];
  /** Which columns hold numbers, which are set flush right. */
  numeric: boolean[];
}

/** A result as it is shown: headings, tables, remarks and warnings, from the top down. */
export type Part =
  Grid | { heading: string } | { note: string } | { aligned: string } | { warning: string };

const textOf = (cell: GridCell): string => (typeof cell === "string" ? cell : cell.text);

function gridHtml({ head, rows, numeric }: Grid): string {
  // Jupyter sets cells flush right, as the export does, so only text needs a style.
  const cell = (tag: string, value: GridCell, column: number): string => {
    const styles = [
      ...(numeric[column] ? [] : ["text-align:left"]),
      ...(typeof value === "string" ? [] : [`color:${value.color}`, "white-space:nowrap"]),
    ];
    const style = styles.length ? ` style="${styles.join(";")}"` : "";
    return `<${tag}${style}>${escapeMarkup(textOf(value))}</${tag}>`;
  };
  const row = (tag: string, cells: GridCell[]): string =>
    `<tr>${cells.map((value, column) => cell(tag, value, column)).join("")}</tr>`;
  const thead = head ? `<thead>${row("th", head)}</thead>` : "";
  return `<table>${thead}<tbody>\n${rows.map((cells) => row("td", cells)).join("\n")}\n</tbody></table>`;
}

/** Text that can neither break its line nor steer a terminal. */
function oneLine(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) => (/\s/.test(control) ? " " : "\ufffd"));
}

export function gridText({ head, rows, numeric }: Grid): string {
  const lines = [...(head ? [head] : []), ...rows].map((cells) => cells.map(textOf).map(oneLine));
  const widths = numeric.map((_, j) => Math.max(...lines.map((cells) => cells[j].length)));
  const pad = (text: string, j: number): string =>
    numeric[j] ? text.padStart(widths[j]) : text.padEnd(widths[j]);
  return lines.map((cells) => cells.map(pad).join("  ").trimEnd()).join("\n");
}

// No colour is set for ordinary text or the background, so that they follow the viewer's theme.
function partHtml(part: Part): string {
  if ("rows" in part) return gridHtml(part);
  if ("heading" in part) return `<p><strong>${escapeMarkup(part.heading)}</strong></p>`;
  if ("note" in part) return `<p>${escapeMarkup(part.note)}</p>`;
  if ("aligned" in part) return `<pre>${escapeMarkup(part.aligned)}</pre>`;
  const style = "border-left:3px solid #e69f00;padding-left:0.6em";
  return `<p style="${style}"><strong>Warning:</strong> ${escapeMarkup(part.warning)}</p>`;
}

function partText(part: Part): string {
  if ("rows" in part) return gridText(part);
  if ("aligned" in part) return part.aligned;
  return "heading" in part ? part.heading : "note" in part ? part.note : `Warning: ${part.warning}`;
}

export function partsBundle(parts: Part[]): Record<"text/plain" | "text/html", string> {
  // The other two classes keep MathJax from reading "$" in a user's text.
  const open = '<div class="horizon-lab tex2jax_ignore mathjax_ignore">';
  return {
    "text/plain": parts.map(partText).join("\n"),
    "text/html": `${open}\n${parts.map(partHtml).join("\n")}\n</div>`,
  };
}
