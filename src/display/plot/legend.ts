import { escapeMarkup } from "../escape.js";
import type { Block, LegendRow } from "./scene.js";
import { outline, type Style } from "./style.js";
import { round, textAt, textWidth, wrap } from "./text.js";

const SIZE = 12.5;
const LINE = 20;
const RAMP = 240;

/** A sample of a style, `width` wide, about the origin. */
function swatch({ color, symbol, hollow, dash, band }: Style, width: number): string {
  const paint = escapeMarkup(color);
  let svg = "";
  if (band) {
    svg += `<rect x="${-width / 2}" y="-5" width="${width}" height="10" fill="${paint}" fill-opacity="${round(band)}"/>`;
  }
  if (dash) {
    svg += `<path d="M${-width / 2},0h${width}" stroke="${paint}" stroke-width="1.6" stroke-dasharray="${dash}"/>`;
  }
  if (symbol === undefined) return svg;
  const fill = hollow ? `fill="white" stroke="${paint}" stroke-width="1.2"` : `fill="${paint}"`;
  const corners = outline(symbol, 3.8)?.map((corner) => corner.map(round));
  return (
    svg + (corners ? `<path d="M${corners.join("L")}Z" ${fill}/>` : `<circle r="3.8" ${fill}/>`)
  );
}

function rampAt({ colors, ticks }: Required<LegendRow>["ramp"], x: number, y: number): string {
  const step = RAMP / colors.length;
  // Each strip runs under the next, so that no seam shows.
  const strips = colors.map(
    (color, i) =>
      `<rect x="${round(x + i * step)}" y="${y - 5}" width="${Math.min(2, colors.length - i) * step}" height="10" fill="${color}"/>`,
  );
  const labels = ticks.map(({ at, label }) =>
    textAt(label, x + at * RAMP, y + 18, 11, 'text-anchor="middle"'),
  );
  return [...strips, ...labels].join("");
}

/** The legend's rows, each flowing over as many lines as it needs. */
export function drawLegend(rows: LegendRow[], width: number): Block {
  const parts: string[] = [];
  let y = -LINE / 2;
  for (const { title, entries, ramp } of rows) {
    y += LINE;
    let x = title ? textWidth(title, SIZE) * 1.06 + 12 : 0;
    const indent = x < width / 3 ? x : 0;
    const makeRoom = (needed: number): void => {
      if (x > indent && x + needed > width) [x, y] = [indent, y + LINE];
    };
    if (title) parts.push(textAt(title, 0, y + 4.3, SIZE, 'font-weight="bold"'));
    for (const { label, style } of entries) {
      const sample = style.dash || style.band ? 24 : 10;
      const lines = wrap(label, SIZE, width - indent - sample - 5);
      const needed = sample + 5 + textWidth(label, SIZE);
      makeRoom(needed);
      const centre = `translate(${round(x + sample / 2)},${y})`;
      parts.push(`<g transform="${centre}">${swatch(style, sample)}</g>`);
      lines.forEach((line, i) => {
        if (i > 0) y += LINE - 4;
        parts.push(textAt(line, x + sample + 5, y + 4.3, SIZE));
      });
      x += needed + 15;
    }
    if (ramp) {
      makeRoom(RAMP);
      parts.push(rampAt(ramp, x, y));
      y += 14;
    }
  }
  const svg = parts.length ? `<g aria-label="legend">${parts.join("")}</g>` : "";
  return { svg, height: y + LINE / 2 };
}
