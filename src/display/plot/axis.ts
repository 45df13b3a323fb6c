import type { Range } from "./options.js";
import { fault } from "./scene.js";

export interface Axis {
  log: boolean;
  domain: [number, number];
  /** From a value to its position along the axis, as a share of the length. */
  share(value: number): number;
  /** The inverse of `share`. */
  at(share: number): number;
}

export interface Ticks {
  labels: Map<number, string>;
  minor: number[];
}

export function axisOver([low, high]: Range, log: boolean): Axis {
  const scale = log ? Math.log10 : Number;
  const [a, b] = [scale(low), scale(high)];
  return {
    log,
    domain: [low, high],
    share: (value) => (log && value <= 0 ? -Infinity : (scale(value) - a) / (b - a)),
    at(share) {
      if (share === 0 || share === 1) return share ? high : low;
      return log ? 10 ** (a + share * (b - a)) : a + share * (b - a);
    },
  };
}

/** Whether there is room for ticks between two numbers. */
export function areApart(low: number, high: number): boolean {
  return high - low > Math.max(1e-11 * Math.abs(high), 1e-280);
}

/** The least and greatest of the values that the axis can show, moved apart if they are one. */
export function extent(values: Iterable<number>, log: boolean): Range | undefined {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (fault("", value, log)) continue;
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  if (low > high) return undefined;
  if (areApart(low, high)) return [low, high];
  const gap = Math.abs(low) > 1e-270 ? Math.abs(low) / 10 : 1;
  return log ? [low / 2, high * 2] : [low - gap, high + gap];
}

/** The axis with room to spare at both ends, so that no point sits on the frame. */
export function padded(axis: Axis, share: number): Axis {
  return axisOver([axis.at(-share), axis.at(1 + share)], axis.log);
}

const minus = (text: string): string => text.replaceAll("-", "−");

function scientific(value: number): string {
  if (value === 0) return "0";
  const [mantissa, exponent] = value.toExponential().split("e");
  return minus(`${mantissa === "1" ? "" : `${mantissa}×`}10^{${Number(exponent)}}`);
}

function linearTicks([low, high]: Range, count: number): Ticks {
  const rough = (high - low) / count;
  let power = Math.floor(Math.log10(rough));
  let unit = [1, 2, 5].find((step) => rough <= 1.45 * step * 10 ** power);
  if (!unit) [unit, power] = [1, power + 1];
  const step = unit * 10 ** power;
  const size = Math.max(Math.abs(low), Math.abs(high));
  const plain = size >= 1e-3 && size < 1e6;
  const labels = new Map<number, string>();
  for (let i = Math.ceil(low / step - 1e-9); i <= high / step + 1e-9; i++) {
    const value = Number(`${i * unit}e${power}`);
    labels.set(value, plain ? minus(value.toFixed(Math.max(0, -power))) : scientific(value));
  }
  return { labels, minor: [] };
}

function logTicks([low, high]: Range, count: number): Ticks {
  const multiples = (mantissas: number[], stride = 1): number[] => {
    const values: number[] = [];
    for (let power = Math.floor(Math.log10(low)); power <= Math.log10(high) + 1e-9; power++) {
      if (power % stride === 0) values.push(...mantissas.map((m) => Number(`${m}e${power}`)));
    }
    return values.filter((value) => value >= low * (1 - 1e-9) && value <= high * (1 + 1e-9));
  };
  const decades = Math.log10(high) - Math.log10(low);
  const minor = multiples(decades <= 9 ? [1, 2, 3, 4, 5, 6, 7, 8, 9] : decades <= 40 ? [1] : []);
  const powers = multiples([1], Math.ceil(decades / (1.6 * count)));
  if (powers.length >= 3 || decades > 2.2) {
    return { labels: new Map(powers.map((value) => [value, scientific(value)])), minor };
  }
  // Too few powers of ten to read a value by.
  const steps = multiples([1, 2, 5]);
  if (steps.length < 3) return linearTicks([low, high], count);
  const label = low >= 1e-3 && high < 1e5 ? String : scientific;
  return { labels: new Map(steps.map((value) => [value, label(value)])), minor };
}

/** About `count` labelled ticks at round values. */
export function ticksOf(axis: Axis, count: number): Ticks {
  return (axis.log ? logTicks : linearTicks)(axis.domain, Math.max(3, count));
}
