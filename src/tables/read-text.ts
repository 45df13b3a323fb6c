import { isTotal } from "./cell.js";
import { findHeader } from "./header.js";
import { pickColumns, type ReadOptions } from "./names.js";
import { checkSize, MAX_CELLS, TableProblem } from "./problem.js";
import { entriesOf, type Separator } from "./records.js";
import { findSeparator, sampleOf } from "./separator.js";
import { parseColumns } from "./values.js";

/** A table's columns in order, each with its name. */
export type NamedColumns = [name: string, values: unknown[]][];

/** Stops counting once the answer is past any limit. */
function countLines(text: string): number {
  const end = text.includes("\n") ? "\n" : "\r";
  let count = 0;
  for (let at = text.indexOf(end); at >= 0 && count <= MAX_CELLS; at = text.indexOf(end, at + 1))
    count++;
  return count;
}

/** Whether a column's last number is the sum of those above it. */
function endsInSum(values: unknown[]): boolean {
  const sum = values.slice(0, -1).reduce((total: number, value) => total + Number(value), 0);
  const last = values.at(-1);
  return (
    values.length > 2 && typeof last === "number" && Math.abs(sum - last) < 1e-3 * Math.abs(last)
  );
}

/** Reads CSV, TSV or whitespace-separated text. `delimited` says that its name promises CSV or TSV. */
export function readText(source: string, delimited: boolean, options: ReadOptions): NamedColumns {
  // Excel's way of naming the separator. The line is emptied, to keep the others' numbers.
  const [hint = "", named] = /^"?sep=([,;\t|])"?(?=[\r\n])/i.exec(source) ?? [];
  const text = source.slice(hint.length);
  const separator = (named as Separator | undefined) ?? findSeparator(text, delimited);
  const sample = sampleOf(text, separator);
  const lineCount = countLines(text);
  checkSize(
    1,
    sample.reduce((most, { cells }) => Math.max(most, cells.length), 0),
  );
  const header = findHeader(sample, separator);
  if (header.names.length === 0) throw new TableProblem("it holds no table.");
  checkSize(lineCount - 1, header.names.length);

  const picks = pickColumns(header.names, options);
  const columns = picks.map((pick) => ({ ...pick, cells: [] as string[] }));
  const width = header.names.length;
  const least = header.names.findLastIndex(Boolean) + 1 || width;
  const lines: number[] = [];
  let last: string[] = [];
  for (const { cells, line, comment, broken } of entriesOf(text, separator)) {
    if (comment !== undefined || line <= header.line) continue;
    if (broken) {
      throw new TableProblem('a quoted cell is not closed. Inside quotes, write " as "".', line);
    }
    if (cells.length < least || (cells.length > width && cells.slice(width).some(Boolean))) {
      const hint =
        cells.length > width
          ? "Quote a cell that holds the separator"
          : "Write NaN for a missing value";
      throw new TableProblem(
        `${cells.length} value${cells.length > 1 ? "s" : ""} for ${least} columns. ${hint}, or put # before the line.`,
        line,
      );
    }
    lines.push(line);
    last = cells;
    for (const column of columns) column.cells.push(cells[column.index] ?? "");
  }
  // A separator at the end of each line makes a column with no name and no values.
  const kept = columns.filter(
    ({ index, cells }) => options.columns || header.names[index] || cells.some(Boolean),
  );
  const values = parseColumns(kept, lines, separator, options.decimal);
  if (last.some(isTotal) && values.some(endsInSum)) {
    const remedy = "Put # before the line or, if it is data, an apostrophe before its label.";
    throw new TableProblem(`this row holds the sums of those above. ${remedy}`, lines.at(-1));
  }
  return kept.map(({ name }, j) => [name, values[j]]);
}
