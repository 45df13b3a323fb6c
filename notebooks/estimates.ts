// Small tools for values with errors, shared by the notebooks.
import type { Estimate } from "horizon-lab";

export type Row = Record<string, number>;

/** A table's rows, typed for arithmetic. */
export function rowsOf(table: { objects(): object[] }): Row[] {
  return table.objects() as Row[];
}

/** The estimate with the largest value. */
export function largest(estimates: Estimate[]): Estimate {
  return estimates.reduce((a, b) => (b.value > a.value ? b : a));
}

export function percent({ value, error }: Estimate): Estimate {
  return { value: 100 * value, error: 100 * error };
}

/** The column `name` of a row, with its error. */
export function estimateOf(row: Row, name: string): Estimate {
  return { value: row[name], error: row[`${name}_err`] };
}

/** The quotient of two independent estimates. */
export function quotient(a: Estimate, b: Estimate): Estimate {
  const value = a.value / b.value;
  return { value, error: Math.abs(value) * Math.hypot(a.error / a.value, b.error / b.value) };
}

/**
 * The first estimate, with its error widened by the furthest that another reasonable analysis of the
 * same data lands from it.
 */
export function withSystematics([first, ...others]: Estimate[]): Estimate {
  const shift = Math.max(...others.map(({ value }) => Math.abs(value - first.value)));
  return { value: first.value, error: Math.hypot(first.error, shift) };
}

/** The time at which the column `name` first reaches `level`, between two rows of a series. */
export function firstReaches(rows: Row[], name: string, level: number): number {
  const i = rows.findIndex((row) => row[name] >= level);
  if (i < 1) throw new Error(`${name} does not rise through ${level} in this series.`);
  const [before, after] = [rows[i - 1], rows[i]];
  return before.t + ((after.t - before.t) * (level - before[name])) / (after[name] - before[name]);
}
