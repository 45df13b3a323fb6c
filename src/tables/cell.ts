/** The character between a number's whole part and its fraction. */
export type DecimalMark = "." | ",";

/** A number as written. With `grouped`, its mark could as well set off thousands: 1,234. */
export interface Numeral {
  value: number;
  mark?: DecimalMark;
  grouped?: number;
}

const PLAIN = /^[-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eEdDqQ][-+]?\d+)?$/;
const ONE_GROUP = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPS =
  /^([-+]?[1-9]\d{0,2}([.,'’\u00a0\u2009\u202f])\d{3}(?:\2\d{3}){0,6})(?:([.,])(\d+))?$/;
/** Fortran drops the letter from an exponent of three digits. */
const FORTRAN = /^([-+]?\d?\.\d+)([-+]\d{3})$/;

/** Infinity, -Infinity or NaN, in the words of JavaScript, C, Python, R or a person. */
export function parseNonFinite(text: string): number | undefined {
  const sign = /^[-−]/.test(text) ? -1 : 1;
  if (/^[-+−]?(?:inf|infinity|∞)$/i.test(text)) return sign * Infinity;
  return /^[-+]?nan(?:\(ind\))?$/i.test(text) ? NaN : undefined;
}

export function parseNumeral(cell: string): Numeral | undefined {
  const text = cell.trim().replaceAll("−", "-");
  if (PLAIN.test(text)) {
    const mark = text.includes(".") ? "." : text.includes(",") ? "," : undefined;
    let value = Number(text);
    if (Number.isNaN(value)) value = Number(text.replace(",", ".").replace(/[dq]/i, "e"));
    if (!mark || !ONE_GROUP.test(text)) return { value, mark };
    return { value, mark, grouped: Number(text.replace(mark, "")) };
  }
  const special = parseNonFinite(text);
  if (special !== undefined) return { value: special };
  if (FORTRAN.test(text)) return { value: Number(text.replace(FORTRAN, "$1e$2")), mark: "." };
  const [, whole, separator, mark, fraction = "0"] = GROUPS.exec(text) ?? [];
  if (!whole || separator === mark) return undefined;
  const value = Number(`${whole.replaceAll(separator, "")}.${fraction}`);
  return { value, mark: (mark ?? { ".": ",", ",": "." }[separator]) as DecimalMark | undefined };
}

/** Whether a cell among numbers stands for no value. */
export function isMissing(cell: string): boolean {
  return cell === "" || /^(?:#?n\/a|na|null|none|missing|[-–—]|)$/i.test(cell.trim());
}

export function parseBoolean(cell: string): boolean | undefined {
  return /^(?:true|false)$/i.test(cell) ? cell.length === 4 : undefined;
}

/** Whether a cell may label a spreadsheet's row of sums. */
export function isTotal(cell: string): boolean {
  return /^(?:(?:grand )?totals?|sum):?$/i.test(cell);
}

/** Whether a spreadsheet would run this text as a formula, or a reader take it for a value. */
function needsGuard(text: string): boolean {
  const bare = text.replace(/^'+/, "");
  return (
    /^\s*[-=+@＝＋－＠]|^[\t\r\n]/.test(bare) ||
    parseNumeral(bare) !== undefined ||
    parseBoolean(bare) !== undefined ||
    isTotal(bare) ||
    isMissing(bare)
  );
}

/** Marks text as text with a leading apostrophe, as spreadsheets do, where that is needed. */
export function guard(text: string): string {
  return needsGuard(text) ? `'${text}` : text;
}

export function unguard(cell: string): string {
  return cell.startsWith("'") && needsGuard(cell.slice(1)) ? cell.slice(1) : cell;
}
