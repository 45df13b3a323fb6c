/** A space stands for any run of spaces and tabs. */
export type Separator = "," | ";" | "\t" | " " | "|";

/** One line of a file, or several if a quoted cell runs over them. */
export interface Entry {
  line: number;
  /** Empty for a comment. */
  cells: string[];
  comment?: string;
  /** Whether a quotation mark opens a cell and does not close it. */
  broken?: boolean;
}

// A spreadsheet's error values start with # too, and must not make their row vanish.
const COMMENT = /^\s*#(?!N\/A|DIV\/0!|VALUE!|REF!|NAME\?|NUM!|NULL!)/;

/** Reads the record that starts at `from`, minding quotes, and says where it ends. */
function quotedRecord(
  text: string,
  from: number,
  separator: Separator,
): [string[], number] | undefined {
  const spaced = separator === " ";
  const isPadding = (c: string): boolean => c === " " || (c === "\t" && separator !== "\t");
  const endsLine = (i: number): boolean => i >= text.length || text[i] === "\n" || text[i] === "\r";
  const endsCell = (i: number): boolean =>
    endsLine(i) || (spaced ? isPadding(text[i]) : text[i] === separator);
  const cells: string[] = [];
  for (let at = from; ; at++) {
    while (isPadding(text[at])) at++;
    if (spaced && endsLine(at)) return [cells, at];
    const start = at;
    if (spaced && text[at] === "#" && COMMENT.test(text.slice(at, at + 8))) {
      while (!endsLine(at)) at++;
    } else if (text[at] === '"') {
      at = text.indexOf('"', at + 1);
      while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
      if (at < 0) return undefined;
      cells.push(text.slice(start + 1, at++).replaceAll('""', '"'));
      while (!spaced && isPadding(text[at])) at++;
      if (!endsCell(at)) return undefined;
    } else {
      while (!endsCell(at)) at++;
      cells.push(text.slice(start, at).trim());
    }
    if (endsLine(at)) return [cells, at];
  }
}

/** The records and comments of a text, without blank lines and rows of bare separators. */
export function* entriesOf(text: string, separator: Separator): Generator<Entry, void> {
  const lineEnd = /\r\n?|\n|$/g;
  for (let at = 0, line = 1; at < text.length; line++) {
    lineEnd.lastIndex = at;
    const raw = text.slice(at, lineEnd.exec(text)?.index);
    const entry: Entry = { line, cells: [] };
    if (COMMENT.test(raw)) {
      entry.comment = raw.replace(/^\s*#+/, "");
    } else if (raw.includes('"') || (separator === " " && raw.includes("#"))) {
      const record = quotedRecord(text, at, separator);
      if (record) {
        entry.cells = record[0];
        line += text.slice(at, record[1]).match(/\r\n?|\n/g)?.length ?? 0;
        lineEnd.lastIndex = record[1];
        lineEnd.exec(text);
      } else Object.assign(entry, { cells: [raw], broken: true });
    } else if (separator === " ") {
      entry.cells = raw.trim().split(/[ \t]+/);
    } else {
      entry.cells = raw.split(separator).map((cell) => cell.trim());
    }
    at = lineEnd.lastIndex;
    if (entry.comment !== undefined || entry.cells.some(Boolean)) yield entry;
  }
}
