// What "@observablehq/plot" means in a notebook: Plot itself, with a document to draw in. A global
// `window` would do too, but would make every other package take Node for a browser.
import { createRequire } from "node:module";
import * as Plot from "@observablehq/plot";

export * from "@observablehq/plot";

// Required, as the figures require it: an import would load a second copy.
const { parseHTML }: typeof import("linkedom") = createRequire(import.meta.url)("linkedom");
const { document } = parseHTML("<!doctype html><html></html>");

export const plot: typeof Plot.plot = (options) => Plot.plot({ document, ...options });

export const legend: typeof Plot.legend = (options) =>
  Plot.legend({ document, ...options } as Plot.LegendScales);

const { prototype } = Plot.Mark;
const plotMark = prototype.plot;
prototype.plot = function (options) {
  return plotMark.call(this, { document, ...options });
};
