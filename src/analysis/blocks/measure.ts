import { AnalysisError, checkOption } from "../problems.js";
import { checkColumn, type Row } from "../rows.js";
import { averageBlocks, independentPoints, isBlockTable, type Sample } from "./average-blocks.js";

/** The measurement that a scaling analysis reads. */
export interface Measurement {
  /** The measured column. */
  y: string;
  /** Its standard errors, if the points are independent. Leave it out for a block table. */
  error?: string;
  /** Says that `y` is a width to this power: with 2 for `w2`, exponents are still those of w. */
  power?: number;
}

export function checkPower(power: number): void {
  checkOption(
    Number.isFinite(power) && power !== 0,
    "power",
    power,
    "a number other than 0, such as 2 for w²",
  );
}

/** The points of a block table or of a table with errors, and the column of those errors. */
export function measure(
  rows: Row[],
  { y, error, power = 1 }: Measurement,
  by: readonly string[],
): Sample & { errorColumn: string; fromBlocks: boolean } {
  checkColumn(rows, y, "y");
  checkPower(power);
  if (error !== undefined) {
    checkColumn(rows, error, "error");
    return {
      ...independentPoints(rows, new Map([[y, error]])),
      errorColumn: error,
      fromBlocks: false,
    };
  }
  if (isBlockTable(rows))
    return { ...averageBlocks(rows, by, [y]), errorColumn: `${y}_err`, fromBlocks: true };
  const message = "Name an error column, or pass the table of sweep with { blocks: true }.";
  throw new AnalysisError("bad-option", `The errors of ${y} are unknown. ${message}`);
}
