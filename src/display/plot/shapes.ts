import type { RenderFunction } from "@observablehq/plot";
import { round } from "./text.js";

export const PICTURE_MARKS = ["cells", "disks", "arrows"] as const;
export type PictureMark = (typeof PICTURE_MARKS)[number];

/** A cell, disk or arrow in the data's units. `shade` is the index of its colour. */
export type Shape = Record<"x" | "y" | "radius" | "dx" | "dy" | "shade", number>;

type Scale = (value: number) => number;
type Strokes = (shapes: Shape[], x: Scale, y: Scale) => { width: number; d: string }[];

/** Shorter arrows have no room for a head. */
const HEAD_FROM = 5;

/** Beyond the numbers that Plot gives its own clips. All are renumbered in the finished figure. */
let clips = 1e12;

const strokes: Record<PictureMark, Strokes> = {
  /** A run of cells in a row is one rectangle. Shared edges round alike, so no seam shows. */
  cells(shapes, x, y) {
    const sorted = [...shapes].sort((a, b) => a.y - b.y || a.x - b.x);
    let d = "";
    for (let first = 0, last = 0; first < sorted.length; first = ++last) {
      const { x: left, y: row } = sorted[first];
      while (sorted[last + 1]?.y === row && sorted[last + 1].x === sorted[last].x + 1) last++;
      const [x0, x1] = [round(x(left - 0.5)), round(x(sorted[last].x + 0.5))];
      d += `M${x0},${round(y(row - 0.5))}H${x1}V${round(y(row + 0.5))}H${x0}z`;
    }
    return [{ width: 0, d }];
  },

  /** A disk is a line of no length with round ends, a third of the size of a circle in SVG. */
  disks(shapes, x, y) {
    const byWidth = new Map<number, string>();
    for (const shape of shapes) {
      const width = Number((2 * (x(shape.radius) - x(0))).toPrecision(3));
      byWidth.set(width, `${byWidth.get(width) ?? ""}M${round(x(shape.x))},${round(y(shape.y))}h0`);
    }
    return [...byWidth].map(([width, d]) => ({ width, d })).filter(({ width }) => width > 0);
  },

  arrows(shapes, x, y) {
    const parts = shapes.map((shape) => {
      const [u, v] = [x(shape.dx) - x(0), y(shape.dy) - y(0)];
      const shaft = `M${round(x(shape.x))},${round(y(shape.y))}l${round(u)},${round(v)}`;
      const length = Math.hypot(u, v);
      if (length < HEAD_FROM) return shaft;
      const [a, b] = [u, v].map((part) => (part * Math.min(5, 0.4 * length)) / length);
      return `${shaft}m${round(b / 2 - a)},${round(-a / 2 - b)}l${round(a - b / 2)},${round(b + a / 2)}l${round(-a - b / 2)},${round(a / 2 - b)}`;
    });
    return [{ width: 0.9, d: parts.join("") }];
  },
};

/** Draws the shapes, cut off at the frame. */
export function shapesMark(mark: PictureMark, shapes: Shape[], colors: string[]): RenderFunction {
  return (_index, scales, _values, box, { document }) => {
    const create = (tag: string, attributes: Record<string, string | number>): SVGElement => {
      const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
      for (const name in attributes) element.setAttribute(name, String(attributes[name]));
      return element;
    };
    const [x, y] = [box.marginLeft, box.marginTop];
    const [width, height] = [box.width - x - box.marginRight, box.height - y - box.marginBottom];
    const id = `plot-clip-${clips++}`;
    const clip = create("clipPath", { id });
    clip.append(create("rect", { x, y, width, height }));
    const look = mark === "cells" ? {} : { fill: "none", "stroke-linecap": "round" };
    const group = create("g", {
      "aria-label": mark,
      "clip-path": `url(#${id})`,
      ...(look as object),
    });
    group.append(clip);
    colors.forEach((color, shade) => {
      const own = shapes.filter((shape) => shape.shade === shade);
      if (own.length === 0) return;
      for (const { width, d } of strokes[mark](own, scales.x as Scale, scales.y as Scale)) {
        const paint = width > 0 ? { stroke: color, "stroke-width": width } : { fill: color };
        group.append(create("path", { ...(paint as object), d }));
      }
    });
    return group;
  };
}
