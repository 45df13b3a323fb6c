import { escapeMarkup } from "../escape.js";

const SCRIPT = /([_^]\{[^{}]*\})/;
const SCRIPT_SIZE = 0.75;

export function round(value: number): number {
  return Number(value.toFixed(Math.abs(value) < 10 ? 2 : 1));
}

/** The content of a text element, with `_{...}` lowered and `^{...}` raised. */
export function typeset(text: string, size: number): string {
  let offset = 0;
  // Offsets, because Firefox has no baseline-shift.
  const span = (part: string, i: number): string => {
    if (part === "") return "";
    const script = i % 2 === 1;
    const target = script ? (part[0] === "^" ? -0.4 : 0.25) * size : 0;
    const dy = round(target - offset);
    offset = target;
    // Some renderers drop an ordinary space at the start of a span.
    const plain = escapeMarkup(dy ? part.replace(/^ /, "\u00a0") : part);
    if (!script) return dy ? `<tspan dy="${dy}">${plain}</tspan>` : plain;
    const content = escapeMarkup(part.slice(2, -1));
    return `<tspan dy="${dy}" font-size="${round(SCRIPT_SIZE * size)}">${content}</tspan>`;
  };
  return text.split(SCRIPT).map(span).join("");
}

/** The text for a terminal or a screen reader: `u_RD`, `L^(1/2)`. */
export function plainText(text: string): string {
  return text.replace(/([_^])\{([^{}]*)\}/g, (_, sign: string, script: string) =>
    /^[\p{L}\d∞]+$/u.test(script) ? sign + script : `${sign}(${script})`,
  );
}

function letterWidth(letter: string): number {
  if (/[ijl.,:;'|!]/.test(letter)) return 0.26;
  if (/[ frtI()[\]/-]/.test(letter)) return 0.33;
  if (/[mwMW%∞→]/.test(letter)) return 0.86;
  if (/\p{Lu}/u.test(letter)) return 0.71;
  return letter < "\u2e80" ? 0.57 : 1;
}

/** The width in Helvetica, a little too large; there is no browser here to measure it. */
export function textWidth(text: string, size: number): number {
  const width = (part: string): number => [...part].reduce((sum, c) => sum + letterWidth(c), 0);
  const parts = text.split(SCRIPT);
  const widths = parts.map((part, i) =>
    i % 2 ? SCRIPT_SIZE * width(part.slice(2, -1)) : width(part),
  );
  return size * widths.reduce((a, b) => a + b, 0);
}

export function wrap(text: string, size: number, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.match(/(?:[_^]\{[^{}]*\}|\S)+/g) ?? []) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length && textWidth(longer, size) <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

export function textAt(text: string, x: number, y: number, size: number, more = ""): string {
  const attributes = `x="${round(x)}" y="${round(y)}" font-size="${size}" ${more}`.trim();
  return `<text ${attributes}>${typeset(text, size)}</text>`;
}
