import { isMissing, parseNumeral, unguard } from "./cell.js";
import { TableProblem } from "./problem.js";
import { entriesOf, type Entry, type Separator } from "./records.js";
import { commonest } from "./separator.js";

export interface Header {
  /** Empty where the file gives none. */
  names: string[];
  /** The line that the data follow. */
  line: number;
}

const isNumber = (cell: string): boolean => parseNumeral(cell) !== undefined;

/** The number of cells up to the last that is not empty. */
const reach = (cells: string[]): number => cells.findLastIndex(Boolean) + 1;

function headerAt({ cells, line }: Entry): Header {
  return { names: cells.map((cell) => unguard(cell.trim()).normalize()), line };
}

/** The last of the comments that reads as a name for each column, and not as prose or units. */
function commentedHeader(
  comments: Entry[],
  separator: Separator,
  fits: (cells: string[]) => boolean,
): Header | undefined {
  for (const { comment = "", line } of comments.toReversed()) {
    const text = comment.replace(/^\s*(?:columns?|fields)\s*[:=]/i, "");
    for (const by of new Set<Separator>([separator, " ", ",", "\t"])) {
      const [{ cells } = { cells: [] }] = entriesOf(text, by);
      const isName = (cell: string): boolean =>
        text.includes(`"${cell.replaceAll('"', '""')}"`) ||
        !(isNumber(cell) || /:$|^[-=]+$/.test(cell));
      const isUnits = cells.every((cell) => /^[([].*[)\]]$|^-?$/.test(cell));
      if (fits(cells) && cells.every(isName) && !isUnits) return headerAt({ cells, line });
    }
  }
  return undefined;
}

/**
 * Tells the header from the titles above it and the data below it. Every line after the one that it
 * names is read as data, so that a faulty row is reported and not skipped.
 */
export function findHeader(sample: Entry[], separator: Separator): Header {
  const rows = sample.filter((entry) => entry.comment === undefined);
  const width = commonest(rows.map(({ cells }) => cells.length));
  const body = rows.filter(({ cells }) => cells.length === width);
  const least = commonest(body.map(({ cells }) => reach(cells)));
  const numeric = Array.from({ length: width }, (_, j) => j).filter((j) => {
    const cells = body.map((row) => row.cells[j]).filter((cell) => !isMissing(cell));
    return cells.length > 0 && 3 * cells.filter(isNumber).length >= cells.length;
  });
  const isData = ({ cells }: Entry): boolean =>
    cells.length >= least &&
    numeric.some((j) => isNumber(cells[j] ?? "")) &&
    numeric.every((j) => isNumber(cells[j] ?? "") || isMissing(cells[j] ?? ""));
  const fits = (cells: string[]): boolean =>
    reach(cells) >= least &&
    reach(cells) <= width &&
    (!cells[0] || cells.filter(Boolean).length >= Math.min(2, least));
  const hasValues = ({ cells }: Entry): boolean =>
    cells.some((cell) => isNumber(cell) || /^'|^NA$/.test(cell));

  const first = rows.find(isData);
  const above = rows.filter(({ line }) => !first || line < first.line);
  const candidates = above.filter(({ cells }) => fits(cells));
  const comments = sample.filter(
    ({ comment, line }) =>
      comment !== undefined && line < ((candidates[0] ?? first)?.line ?? Infinity),
  );
  const commented = commentedHeader(
    comments,
    separator,
    (cells) => rows.length === 0 || fits(cells),
  );
  // With no numbers to go by, only a .dat file is likely to have its header in a comment.
  const plainWins = first
    ? !candidates.every(hasValues)
    : candidates.length > 0 && separator !== " ";
  if (commented && !plainWins) return commented;
  if (candidates.length === 0) {
    if (above.length === 0) return { names: Array(width).fill(""), line: 0 };
    const [{ cells, line }, next = rows[rows.length - 1]] = [above[above.length - 1], first];
    throw new TableProblem(
      `${reach(cells)} names, but line ${next.line} has ${next.cells.length} values. ` +
        "Give each column a name or, if this line is a title, put # before it.",
      line,
    );
  }
  if (!first) return headerAt(candidates[0]);

  // A blank line or a comment sets a title off from the header, unless the data follow directly.
  const names = candidates.filter((entry, i) => i === 0 || !hasValues(entry));
  const rivals = names.filter(
    ({ line }, i) => i === names.length - 1 || rows.some((row) => row.line === line + 1),
  );
  if (rivals.length === 1) return headerAt(rivals[0]);
  throw new TableProblem(
    `this line and line ${rivals[rivals.length - 1].line} could each be the header. ` +
      "Put # before a title, or before a row of units.",
    rivals[rivals.length - 2].line,
  );
}
