import { isUtf8 } from "node:buffer";
import { createRequire } from "node:module";
import { TableProblem } from "./problem.js";

const MARKS = { fffe0000: "utf-32le", "0000feff": "utf-32be", fffe: "utf-16le", feff: "utf-16be" };
const BINARY = {
  "504b0304": "an .xlsx, .ods or zip file",
  d0cf11e0: "an Excel workbook",
  "1f8b": "a gzip file",
  "89484446": "an HDF5 file",
};

// Node 20's own decoder takes Windows-1252 for Latin-1, and so loses € and the dashes.
function convert(bytes: Buffer, encoding: string): string {
  return createRequire(import.meta.url)("iconv-lite").decode(bytes, encoding);
}

function byPrefix(bytes: Buffer, known: Record<string, string>): string | undefined {
  const start = bytes.subarray(0, 4).toString("hex");
  return Object.entries(known).find(([prefix]) => start.startsWith(prefix))?.[1];
}

/** UTF-16 without a mark shows in the zero half of each ASCII character. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  const sample = bytes.subarray(0, 2000);
  const zeros = (side: number): number => sample.filter((b, i) => b === 0 && i % 2 === side).length;
  if (zeros(1) > sample.length / 4) return "utf-16le";
  return zeros(0) > sample.length / 4 ? "utf-16be" : undefined;
}

export function lineAt(text: string, index: number): number {
  let line = 1;
  for (const ends = /\r\n?|\n/g; ends.test(text) && ends.lastIndex <= index;) line++;
  return line;
}

function legacyText(bytes: Buffer): string {
  const utf8 = bytes.toString("utf8");
  const stray = utf8.indexOf("\ufffd");
  if (utf8.startsWith("\ufeff") || /[^\0-\x7f\ufffd]/.test(utf8)) {
    const cause = "the file is partly UTF-8 and partly another encoding";
    throw new TableProblem(`${cause}. Save it as UTF-8.`, lineAt(utf8, stray));
  }
  const text = convert(bytes, "windows-1252");
  // Western words hardly have three accented letters in a row; other code pages give little else.
  const odd = text.search(/[^\0-\x7f]{3}|\ufffd/);
  if (odd < 0) return text;
  const cause = "the text is not UTF-8, UTF-16 or Windows-1252";
  throw new TableProblem(`${cause}. Save it as UTF-8.`, lineAt(text, odd));
}

/** The text of a file in UTF-8, UTF-16, UTF-32 or Windows-1252, without its byte-order mark. */
export function decode(bytes: Buffer): string {
  const binary = byPrefix(bytes, BINARY);
  if (binary) throw new TableProblem(`it is ${binary}. Save the table as CSV.`);
  const wide = byPrefix(bytes, MARKS) ?? unmarkedUtf16(bytes);
  const text = wide ? convert(bytes, wide) : isUtf8(bytes) ? bytes.toString() : legacyText(bytes);
  const zero = text.indexOf("\0");
  if (zero >= 0)
    throw new TableProblem("a zero byte; this is not a text file.", lineAt(text, zero));
  return text.replace(/^\ufeff/, "");
}
