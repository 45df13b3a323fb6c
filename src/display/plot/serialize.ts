import { escapeMarkup } from "../escape.js";
import { round, typeset } from "./text.js";

const GEOMETRY = /^(d|[xy][12]?|c[xy]|r|width|height|transform)$/;
const PLOT_ID = /\bplot-(?:clip|marker|pattern)-\d+/g;

/**
 * Writes what Plot drew as XML, with coordinates to a tenth of a pixel. Plot numbers its ids from a
 * counter that depends on what was drawn before, which `withStableIds` then mends.
 */
export function serialize(node: Node, fontSize: number): string {
  if (node.nodeType === node.TEXT_NODE) {
    const text = node.textContent ?? "";
    return node.parentElement?.localName === "text" ? typeset(text, fontSize) : escapeMarkup(text);
  }
  if (node.nodeType !== node.ELEMENT_NODE) return "";
  const element = node as Element;
  // An HTML document may have lowered the name's case.
  const tag = element.localName.replace(/^clippath$/, "clipPath");
  if (tag === "style") return "";
  const attributes = [...element.attributes].map(({ name, value }) => {
    let text = value.replace("var(--plot-background)", "white");
    if (GEOMETRY.test(name) && !/scale|matrix/.test(text)) {
      text = text.replace(/-?\d+\.\d+(e[-+]?\d+)?/g, (number) => String(round(Number(number))));
    }
    return ` ${name}="${escapeMarkup(text)}"`;
  });
  const size = Number(element.getAttribute("font-size")) || fontSize;
  const content = [...element.childNodes].map((child) => serialize(child, size)).join("");
  const open = `<${tag}${attributes.join("")}`;
  return content ? `${open}>${content}</${tag}>` : `${open}/>`;
}

/** Names ids after the figure's content: the same on every run, but not those of its neighbours. */
export function withStableIds(svg: string): string {
  const numbers = new Map<string, number>();
  const rename = (prefix: string): string =>
    svg.replace(/<[^>]*>/g, (tag) =>
      tag.replace(PLOT_ID, (id) => {
        if (!numbers.has(id)) numbers.set(id, numbers.size);
        return `${prefix}-${numbers.get(id)}`;
      }),
    );
  const neutral = rename("");
  let hash = 0x811c9dc5; // FNV-1a
  for (let i = 0; i < neutral.length; i++)
    hash = Math.imul(hash ^ neutral.charCodeAt(i), 0x1000193);
  return rename(`f${(hash >>> 0).toString(36)}`);
}
