import type { Markish, ScaleOptions, SymbolType } from "@observablehq/plot";
import { type Axis, ticksOf } from "./axis.js";
import type { Library, Panel } from "./scene.js";
import { INK, outline } from "./style.js";
import { textWidth } from "./text.js";
import { type Point, type Reference, thin, type Trace } from "./trace.js";

export const Y_TICKS = 6;

interface Content {
  x: Axis;
  y: Axis;
  traces: Trace[];
  references: Reference[];
}

function symbolType(index: number): SymbolType {
  if (!outline(index, 1)) return "circle";
  return {
    draw(path: CanvasPath, area: number) {
      outline(index, Math.sqrt(area / Math.PI))?.forEach(([x, y], i) =>
        i ? path.lineTo(x, y) : path.moveTo(x, y),
      );
      path.closePath();
    },
  };
}

/** Brings a far value nearer, where it is still outside the frame but no trouble to draw. */
function near(axis: Axis, reach: number): (value: number) => number {
  const [low, high] = [
    Math.max(axis.at(-reach), axis.log ? 1e-300 : -Infinity),
    axis.at(1 + reach),
  ];
  return (value) => Math.min(high, Math.max(low, value));
}

export function axisMarks(
  { x, y }: Pick<Content, "x" | "y">,
  width: number,
  first: boolean,
  Plot: Library,
  gridded = true,
): Markish {
  let across = ticksOf(x, Math.min(8, width / 75));
  const widest = Math.max(...[...across.labels.values()].map((label) => textWidth(label, 12)));
  if ((widest + 14) * across.labels.size > width) across = ticksOf(x, width / (1.5 * widest + 30));
  const up = ticksOf(y, Y_TICKS);
  const [xs, ys] = [[...across.labels.keys()], [...up.labels.keys()]];
  const grid = { stroke: "#e9ebee", strokeOpacity: 1 };
  const major = { tickSize: 5, label: null, fontVariant: "normal" };
  const minor = { tickSize: 2.5, text: null, label: null };
  return [
    gridded ? [Plot.gridX(xs, grid), Plot.gridY(ys, grid)] : null,
    Plot.axisX(xs, { ...major, tickPadding: 6, text: (v: number) => across.labels.get(v) }),
    Plot.axisY(ys, { ...major, text: first ? (v: number) => up.labels.get(v) : null }),
    Plot.axisX(across.minor, minor),
    Plot.axisY(up.minor, minor),
  ];
}

function referenceMarks(reference: Reference, axis: Axis, Plot: Library): Markish {
  const { axis: name, line, band, style } = reference;
  const ends = band?.map(near(axis, 0));
  const rule = name === "x" ? Plot.ruleX : Plot.ruleY;
  return [
    ends &&
      Plot.rect([0], {
        [`${name}1`]: ends[0],
        [`${name}2`]: ends[1],
        fill: style.color,
        fillOpacity: style.band,
      }),
    line === undefined
      ? null
      : rule([line], {
          stroke: style.color,
          strokeWidth: 1.2,
          strokeDasharray: style.dash,
          clip: true,
        }),
  ];
}

/** A trace's band, line and points, which are stacked with those of the other traces. */
function traceMarks(trace: Trace, content: Content, width: number, Plot: Library): Markish[] {
  const { color, dash, band, symbol, hollow } = trace.style;
  const [inside, close] = [near(content.y, 0), near(content.y, 50)];
  const path = thin(trace.points, content.x, width);
  const limits = (clamp: typeof close): Record<"y1" | "y2", (point: Point) => number> => ({
    y1: (point) => clamp(point.y - point.error),
    y2: (point) => clamp(point.y + point.error),
  });
  const isShown = (share: number): boolean => share > -1e-9 && share < 1 + 1e-9;
  const dots = trace.points.filter(
    ({ x, y }) => isShown(content.x.share(x)) && isShown(content.y.share(y)),
  );
  const crowded = dots.length > 60;
  const bars = dots.filter((point) => point.error > 0);
  return [
    band
      ? Plot.areaY(path, { x: "x", ...limits(close), fill: color, fillOpacity: band, clip: true })
      : null,
    dash
      ? Plot.line(path, {
          x: "x",
          y: (point: Point) => close(point.y),
          stroke: color,
          strokeWidth: path.length > width || symbol !== undefined ? 1.1 : 1.6,
          strokeDasharray: dash,
          strokeLinecap: "butt",
          clip: true,
        })
      : null,
    symbol === undefined
      ? null
      : [
          Plot.ruleX(bars, {
            x: "x",
            ...limits(inside),
            stroke: color,
            strokeWidth: crowded ? 0.8 : 1.2,
          }),
          Plot.dot(dots, {
            x: "x",
            y: "y",
            r: dots.length > 400 ? 1.3 : crowded ? 2.1 : 3.3,
            symbol: symbolType(symbol),
            ...(hollow ? { fill: "white", stroke: color, strokeWidth: 1.2 } : { fill: color }),
          }),
        ],
  ];
}

export function scaleOf({ log, domain }: Axis): ScaleOptions {
  return { type: log ? "log" : "linear", domain, axis: null };
}

export function chartPanel(content: Content, Plot: Library): Panel["plot"] {
  return ({ width, first }) => {
    const traces = content.traces.map((trace) => traceMarks(trace, content, width, Plot));
    return {
      x: scaleOf(content.x),
      y: scaleOf(content.y),
      marks: [
        axisMarks(content, width, first, Plot),
        content.references.map((one) => referenceMarks(one, content[one.axis], Plot)),
        Plot.frame({ stroke: INK }),
        [0, 1, 2].map((level) => traces.map((marks) => marks[level])),
      ],
    };
  };
}
