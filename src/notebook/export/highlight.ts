import core from "highlight.js/lib/core";
import bash from "highlight.js/lib/languages/bash";
import javascript from "highlight.js/lib/languages/javascript";
import json from "highlight.js/lib/languages/json";
import python from "highlight.js/lib/languages/python";
import typescript from "highlight.js/lib/languages/typescript";
import { escapeMarkup } from "../../display/escape.js";

const MAX_CHARACTERS = 50_000;

const highlighter = core.newInstance();
for (const [name, grammar] of Object.entries({ bash, javascript, json, python, typescript })) {
  highlighter.registerLanguage(name, grammar);
}

/** Code as HTML, in colour if its language is known. */
export function highlight(code: string, language: string): string {
  if (code.length > MAX_CHARACTERS || !highlighter.getLanguage(language)) return escapeMarkup(code);
  return highlighter.highlight(code, { language, ignoreIllegals: true }).value;
}
