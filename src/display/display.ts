import { format } from "node:util";
import { type MimeBundle, toMimeBundle } from "./mime.js";

function print(bundle: MimeBundle): void {
  console.log("%s", bundle["text/plain"]);
}

let handler: (bundle: MimeBundle) => void = print;

/** Sends what `display` shows to a host such as the kernel, or, given nothing, back to stdout. */
export function setDisplayHandler(next: (bundle: MimeBundle) => void = print): void {
  handler = next;
}

/**
 * Shows each value as it would show as the last value of a cell: a table, figure, run, fit or claim
 * in its rich form, and anything else as text. Outside a notebook it prints the plain text.
 */
export function display(...values: unknown[]): void {
  for (const value of values) handler(toMimeBundle(value) ?? { "text/plain": format(value) });
}
