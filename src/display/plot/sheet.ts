import { columnsOf, type TableData } from "../../tables/columns.js";
import { chartScene } from "./chart.js";
import { checkPlotOptions } from "./check.js";
import { keyText } from "./fields.js";
import { heatmapScene } from "./heatmap.js";
import type { Sheet, Toolkit } from "./layout.js";
import type { PlotOptions } from "./options.js";
import type { Panel, Scene } from "./scene.js";

/** A scene of Plot marks alone, whose scales Plot chooses. */
function marksScene(options: PlotOptions, { Plot, document }: Toolkit): Scene {
  const plot: Panel["plot"] = () => ({
    x: { type: options.xScale, domain: options.xRange, label: null },
    y: { type: options.yScale, domain: options.yRange, label: null },
    marks: [],
  });
  const size = { width: 640, height: 330, first: true };
  const trial = Plot.plot({ ...plot(size), marks: [options.marks?.(Plot)], document });
  const color = trial.scale("color");
  const entries = Array.from(color?.type === "ordinal" ? (color.domain ?? []) : [], (key) => ({
    label: keyText(typeof key === "number" ? key : String(key)),
    style: { color: color?.apply(key), symbol: 1 },
  }));
  const ticks = trial.querySelectorAll('[aria-label="y-axis tick label"] text');
  const { xLabel = "", yLabel = "" } = options;
  return {
    xLabel,
    yLabel,
    yTicks: Array.from(ticks, (tick) => tick.textContent ?? ""),
    panels: [{ plot }],
    legend: entries.length ? [{ title: options.colorLabel, entries }] : [],
    notes: [],
    description: `Plot of ${yLabel || "y"} against ${xLabel || "x"}.`,
  };
}

/** Checks a call of `plot` and reads its data. Nothing from here down needs Node. */
export function plotSheet(data: TableData, options: PlotOptions, kit: Toolkit): Sheet {
  checkPlotOptions(options);
  const { x, y, layers, marks, title, description, width, height, columns } = options;
  const scene =
    marks && x === undefined && y === undefined && !layers
      ? marksScene(options, kit)
      : (options.mark === "heatmap" ? heatmapScene : chartScene)(
          columnsOf(data),
          options,
          kit.Plot,
        );
  const panels = scene.panels.map(({ title, plot }): Panel => ({
    title,
    plot(frame) {
      const own = plot(frame);
      return { ...own, marks: [own.marks, marks?.(kit.Plot)] };
    },
  }));
  return { title, description, width, scenes: [{ ...scene, panels, height, columns }] };
}
