import katex from "katex";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { parseFragment } from "parse5";
import { escapeMarkup } from "../../display/escape.js";
import { textOf } from "./tree.js";

/** Code and escapes, in which no math starts, and then each way of writing math that Jupyter knows. */
const SPANS = new RegExp(
  [
    /^[ \t>]*(?<fence>`{3,}(?=[^`\n]*$)|~{3,})[^]*?(?:^[ \t>]*\k<fence>|(?![^]))/,
    /(?<!`)(?<ticks>`+)(?!`)(?:[^\n]|\n(?!\s*\n))*?(?<!`)\k<ticks>(?!`)/,
    /\$\$(?<display>[^]+?)\$\$/,
    /\\\\\[(?<bracketed>[^]+?)\\\\\]/,
    /\\\\\((?<parenthesized>[^]+?)\\\\\)/,
    /(?<environment>\\begin\{(?<name>[a-z]+\*?)\}[^]*?\\end\{\k<name>\})/,
    /\\[\\$`]/,
    // No digit may follow, so that "$5 or $10" stays text.
    /\$(?<inline>(?:\\.|[^\\$`\n]|\n(?!\s*\n))+)\$(?!\d)/,
  ]
    .map((part) => part.source)
    .join("|"),
  "gm",
);

export interface Formula {
  source: string;
  tex: string;
  display: boolean;
}

/** Stands in the Markdown for the formula with that number. */
export const PLACEHOLDER = /\ue000(\d+)\ue001/g;

/** Takes the math out of Markdown, whose parser would read `_`, `*`, `|` and `\\` in it. */
export function extractMath(markdown: string): { text: string; formulas: Formula[] } {
  const formulas: Formula[] = [];
  const text = markdown.replace(/[\ue000\ue001]/g, "").replace(SPANS, (source, ...rest) => {
    const { display, bracketed, environment, inline, parenthesized } = rest.at(-1);
    const block: string | undefined = display ?? bracketed ?? environment;
    const tex: string | undefined = block ?? inline ?? parenthesized;
    if (tex === undefined) return source;
    const [at, all] = rest.slice(-3);
    const inQuote = /^ *>/.test(all.slice(all.lastIndexOf("\n", at) + 1, at));
    const formula = { source, tex: inQuote ? tex.replace(/\n *>/g, "\n") : tex, display: !!block };
    return `\ue000${formulas.push(formula) - 1}\ue001`;
  });
  return { text, formulas };
}

/** `macros` carries a `\newcommand` from one formula of a notebook to the next. */
export function renderMath(
  { tex, source, display }: Formula,
  macros: Record<string, string>,
  warn: (message: string) => void,
): string {
  try {
    const options = { displayMode: display, macros, globalGroup: true, strict: false, maxSize: 50 };
    return katex.renderToString(tex, options);
  } catch (error) {
    warn(`a formula is shown as text (${(error as Error).message})`);
    return `<code>${escapeMarkup(source)}</code>`;
  }
}

/** A formula in plain characters, for a title: `L \to \infty` gives "L → ∞". */
export function plainMath(tex: string): string {
  const mathml = katex.renderToString(tex, {
    output: "mathml",
    throwOnError: false,
    strict: false,
  });
  const spaced = mathml
    .replace(/<annotation.*<\/annotation>/s, "")
    .replace(/<mo>([=→≈≤≥])/g, "<mo> $1 ");
  return parseFragment(spaced).childNodes.map(textOf).join("");
}

/** The classes that call for each of KaTeX's rarer fonts. */
const FONT_CLASSES: Record<string, RegExp> = {
  AMS: /amsrm|mathbb|textbb/,
  Caligraphic: /mathcal/,
  Fraktur: /frak/,
  "Main-Bold": /mathbf|textbf|boldsymbol/,
  "Main-BoldItalic": /textbf textit|textit textbf/,
  "Main-Italic": /mathit|textit/,
  "Math-BoldItalic": /boldsymbol/,
  SansSerif: /mathsf|textsf|sf\b/,
  Script: /mathscr|textscr/,
  Typewriter: /mathtt|texttt/,
};

/** KaTeX's style sheet, with those fonts inside it that `html` uses. */
export function mathStyles(html: string): string {
  if (!html.includes('class="katex')) return "";
  const file = (name: string): Buffer =>
    readFileSync(createRequire(import.meta.url).resolve(`katex/dist/${name}`));
  const classes = [...new Set(html.match(/class="[^"]*"/g))].join();
  return String(file("katex.min.css")).replace(/@font-face\{[^}]*\}/g, (face) => {
    const [path = "", name = ""] = /fonts\/KaTeX_([\w-]+)\.woff2/.exec(face) ?? [];
    const needs = FONT_CLASSES[name] ?? FONT_CLASSES[name.split("-")[0]];
    if (needs && !needs.test(classes)) return "";
    const url = `data:font/woff2;base64,${file(path).toString("base64")}`;
    return face.replace(/src:[^;}]*/, `src:url(${url}) format("woff2")`);
  });
}
