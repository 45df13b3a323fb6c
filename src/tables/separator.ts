import { parseNumeral } from "./cell.js";
import { entriesOf, type Entry, type Separator } from "./records.js";

const SAMPLE_ROWS = 200;

/** The first records of a text, with the comments among them. */
export function sampleOf(text: string, separator: Separator): Entry[] {
  const sample: Entry[] = [];
  let [rows, cells] = [0, 0];
  for (const entry of entriesOf(text, separator)) {
    sample.push(entry);
    cells += entry.cells.length;
    if (entry.comment === undefined && (++rows === SAMPLE_ROWS || (rows > 4 && cells > 1e5))) break;
  }
  return sample;
}

/** The commonest number; of equally common ones, the last, since titles come first. */
export function commonest(numbers: number[]): number {
  const counts = new Map<number, number>();
  let best = 0;
  for (const n of numbers) {
    counts.set(n, (counts.get(n) ?? 0) + 1);
    if (Number(counts.get(n)) >= (counts.get(best) ?? 0)) best = n;
  }
  return best;
}

/** High if the separator gives rows of one length that are full of numbers. */
function score(text: string, separator: Separator, delimited: boolean): number {
  const rows = sampleOf(text, separator).filter((entry) => entry.comment === undefined);
  const width = commonest(rows.map(({ cells }) => cells.length));
  if (width < 2) return 0;
  const even = rows.filter(({ cells }) => cells.length === width);
  const cells = even.flatMap((row) => row.cells).filter(Boolean);
  const numeric = cells.filter((cell) => parseNumeral(cell)).length / cells.length;
  // In a file that is called CSV, spaces are more likely to be inside text than between cells.
  if (separator === " " && delimited)
    return numeric < 0.5 ? 0 : even.length / rows.length + numeric - 0.3;
  return even.length / rows.length + numeric;
}

/** `delimited` says that the file's name promises CSV or TSV. */
export function findSeparator(text: string, delimited: boolean): Separator {
  const start = text.slice(0, 4e6);
  let [best, top]: [Separator, number] = [delimited ? "\t" : " ", 0];
  for (const separator of ["\t", ";", ",", " ", "|"] as const) {
    const points = score(start, separator, delimited);
    if (points > top) [best, top] = [separator, points];
  }
  return best;
}
