import { serialize, withStableIds } from "./serialize.js";

/** Shows what `Plot.plot` returned: an SVG, or an HTML figure if it has a legend or a title. */
export function elementBundle(value: object): Record<string, string> | undefined {
  const element = value as Element & { scale?: unknown };
  if (element.nodeType !== 1 || typeof element.scale !== "function") return undefined;
  const text = { "text/plain": element.getAttribute("aria-label") ?? "Plot" };
  if (element.localName !== "svg") {
    const html = `<div style="background:white;color:black">${element.outerHTML}</div>`;
    return { ...text, "text/html": withStableIds(html) };
  }
  const svg = element.cloneNode(true) as Element;
  svg.setAttribute("xmlns", "http://www.w3.org/2000/svg");
  svg.setAttribute("style", `background:white;color:black;${svg.getAttribute("style") ?? ""}`);
  return { ...text, "image/svg+xml": withStableIds(serialize(svg, 10)) };
}
