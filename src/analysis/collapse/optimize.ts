import { simplex } from "../solver/simplex.js";
import { mismatch, qualityOf, toLogCurve, type Growth, type LogCurve } from "./quality.js";

/** The exponents of a collapse, the square of its intrinsic width, and its quality. */
export interface Scaling {
  alpha: number;
  z: number;
  intrinsic2: number;
  quality: number;
}

/** The values to hold; the others are optimized. */
export type Held = Partial<Omit<Scaling, "quality">>;

export const Z_RANGE = [0.2, 6];

/** The best collapse: found from a grid or, for a resample, next to the best one of the data. */
export function optimize(growths: readonly Growth[], held: Held, near?: Scaling): Scaling {
  const ceiling = Math.min(...growths.map(({ w2 }) => w2.reduce((a, b) => Math.min(a, b))));
  let prepared: { intrinsic2: number; curves: LogCurve[] } | undefined;

  /** α needs no search, since the quality is a parabola in it. */
  function scalingAt(z: number, intrinsic2: number): Scaling {
    if (prepared?.intrinsic2 !== intrinsic2) {
      prepared = { intrinsic2, curves: growths.map((growth) => toLogCurve(growth, intrinsic2)) };
    }
    const found = mismatch(prepared.curves, z);
    const alpha = held.alpha ?? found?.alpha ?? NaN;
    return { alpha, z, intrinsic2, quality: qualityOf(found, alpha) };
  }

  function fromGrid(): Scaling {
    const zs = Array.from({ length: 59 }, (_, k) => Z_RANGE[0] + k / 10);
    const widths = [0, 0.3, 0.6, 0.8, 0.9].map((share) => share * ceiling);
    return (held.intrinsic2 === undefined ? widths : [held.intrinsic2])
      .flatMap((intrinsic2) =>
        (held.z === undefined ? zs : [held.z]).map((z) => scalingAt(z, intrinsic2)),
      )
      .reduce((a, b) => (b.quality < a.quality ? b : a));
  }

  const start = near ?? fromGrid();
  const free = (["z", "intrinsic2"] as const).filter((name) => held[name] === undefined);
  const decode = (x: number[]): Scaling => {
    const z = held.z ?? Math.min(Z_RANGE[1], Math.max(Z_RANGE[0], x[0]));
    return scalingAt(z, held.intrinsic2 ?? Math.abs(x[x.length - 1]));
  };
  const steps = free.map((name) => (name === "z" ? 0.02 : -0.02 * ceiling));
  const x = free.map((name) =>
    name === "z" ? start.z : Math.min(start.intrinsic2, 0.99 * ceiling),
  );
  return decode(simplex((x) => decode(x).quality, x, steps, near ? 3e-3 : 1e-5));
}
