import type { DecimalMark } from "./cell.js";
import { shown, TableProblem } from "./problem.js";

/** How `readTable` reads a file. Names match the file's despite letter case and stray spaces. */
export interface ReadOptions {
  /** Reads only these columns, and gives them these names. */
  columns?: readonly string[];
  /** Columns to keep as text though they look like numbers, such as labels like 007. */
  text?: readonly string[];
  /** The decimal mark, for a file in which 1,234 or 1.234 could mean either. */
  decimal?: DecimalMark;
}

/** A column to read: its place in the file, its name in the table, and whether it is text. */
export interface Pick {
  index: number;
  name: string;
  text: boolean;
}

const fold = (name: string): string =>
  name
    .normalize("NFKC")
    .replace(/[\s_]+/g, "")
    .toLowerCase();

function indexOf(wanted: string, names: string[]): number {
  const matching = (same: (name: string) => boolean): number[] =>
    names.flatMap((name, index) => (same(name) ? [index] : []));
  const exact = matching((name) => name === wanted.trim());
  const found = exact.length ? exact : matching((name) => fold(name) === fold(wanted));
  if (found.length === 1) return found[0];
  if (found.length === 0) {
    const known = names.slice(0, 50).map(shown).join(", ");
    throw new TableProblem(`there is no column ${shown(wanted)}. The columns are ${known}.`);
  }
  const rivals = found.map((index) => `${index + 1} (${shown(names[index])})`).join(" or ");
  throw new TableProblem(`${shown(wanted)} could be column ${rivals}. Rename one of them.`);
}

/** A column with no name is called c1, c2, ... by its place. */
export function pickColumns(header: string[], options: ReadOptions): Pick[] {
  const names = header.map((name, index) => name || `c${index + 1}`);
  const text = new Set(options.text?.map((name) => indexOf(name, names)));
  const picks = options.columns
    ? [...new Set(options.columns)].map((name) => ({ name, index: indexOf(name, names) }))
    : names.map((name, index) => ({ name, index }));
  const seen = new Set<string>();
  for (const { name } of picks) {
    if (seen.has(name))
      throw new TableProblem(`two columns are called ${shown(name)}. Rename one.`);
    if (name === "__proto__") throw new TableProblem('no column may be called "__proto__".');
    seen.add(name);
  }
  return picks.map((pick) => ({ ...pick, text: text.has(pick.index) }));
}
