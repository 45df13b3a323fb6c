import { type ColumnTable, from } from "arquero";
import { type Average, average, visible } from "./average.js";
import { mapValues } from "./block.js";
import { expand } from "./grid.js";
import type { Model } from "./model.js";
import { checkOptions, type RunOptions, warner } from "./options.js";
import { checkModel, makePoint } from "./point.js";
import { produce, type Result } from "./produce.js";

/** A model's parameters, any of which may be an array: an axis of the sweep. */
export type Grid<P> = { readonly [K in keyof P]?: P[K] | readonly P[K][] };

/** How to run a sweep, and which rows to return. */
export interface SweepOptions extends RunOptions {
  /** Gives the time series: one row per point and time `t`, instead of the steady state. */
  series?: boolean;
  /**
   * Gives each block of trials its own rows, for resampling: `run` names the point, `block` numbers
   * its blocks, `trials` counts those in the block, and each measurement is the block's mean.
   */
  blocks?: boolean;
}

type Row = Record<string, unknown>;

/**
 * Runs a model at every combination of the parameters that are arrays. Each row has a point's
 * parameters, then each measurement and its error (`u`, `u_err`, …), then `warning`: "none",
 * or the short names of its warnings. An array of grids gives their rows one after the other.
 *
 * @example
 * const table = await sweep(horizon, { L: [10, 100, 1000], delta: [1, Infinity], trials: 64 });
 */
export async function sweep<P>(
  model: Model<P>,
  grid: Grid<P> | readonly Grid<P>[],
  options: SweepOptions = {},
): Promise<ColumnTable> {
  const checked = checkModel(model);
  checkOptions(options, ["series", "blocks"]);
  const series = options.series ?? false;
  const points = expand(checked, grid).map((params) => makePoint(checked, params, series));
  const results = await produce(checked, points, options);
  const averages = results.map((result) => average(checked, result));
  const settings = points.map(({ params }) =>
    Object.fromEntries(Object.entries(params).filter(([name]) => !checked.params[name].list)),
  );
  // Warnings are about the steady state, which a table of series does not show.
  if (!series) reportWarnings(settings, averages, warner(options));

  const rows = results.flatMap((result, i) => {
    const measured = options.blocks
      ? blockRows(result)
      : series
        ? transpose(averages[i].series)
        : [summaryRow(averages[i])];
    checkClash(settings[i], averages[i]);
    return measured.map((row) => ({ ...settings[i], ...row }));
  });
  const names = new Set<string>();
  for (const row of rows) for (const name in row) names.add(name);
  return from(rows, [...names]);
}

function checkClash(setting: Row, { summary, series }: Average): void {
  const clash = Object.keys({ ...summary, ...series }).find((name) => Object.hasOwn(setting, name));
  if (clash) throw new Error(`${clash} is both a parameter and a measurement. Rename one of them.`);
}

function shortName(warning: string): string {
  return warning.split(":")[0];
}

function summaryRow({ summary, warnings }: Average): Row {
  const row: Row = {};
  for (const [name, { value, error }] of Object.entries(summary)) {
    row[name] = value;
    row[`${name}_err`] = error;
  }
  return { ...row, warning: warnings.map(shortName).join("; ") || "none" };
}

function transpose(columns: Record<string, readonly number[]>): Row[] {
  return columns.t.map((_, i) => mapValues(columns, (column) => column[i]));
}

function blockRows({ point, blocks }: Result): Row[] {
  return blocks.flatMap(({ trials, summary, t = [], series = {} }, block) => {
    const means = point.series
      ? transpose({ t, ...mapValues(visible(series), (column) => column.map(([mean]) => mean)) })
      : [mapValues(visible(summary), ([mean]) => mean)];
    return means.map((row) => ({ run: point.streamKey.slice(0, 12), block, trials, ...row }));
  });
}

/** One message for each kind of warning, with the first point that has it. */
function reportWarnings(
  settings: Row[],
  averages: Average[],
  warn: (message: string) => void,
): void {
  const kinds = new Map<string, { message: string; first: number; count: number }>();
  averages.forEach(({ warnings }, first) => {
    for (const message of warnings) {
      const kind = kinds.get(shortName(message)) ?? { message, first, count: 0 };
      kinds.set(shortName(message), { ...kind, count: kind.count + 1 });
    }
  });
  const axes = Object.keys(settings[0]).filter((name) =>
    settings.some((setting) => setting[name] !== settings[0][name]),
  );
  for (const { message, first, count } of kinds.values()) {
    const where = axes.map((name) => `${name} = ${settings[first][name]}`).join(", ");
    const scope = ` That is at ${where}; ${count} of ${settings.length} points have this warning.`;
    warn(where ? message + scope : message);
  }
}
