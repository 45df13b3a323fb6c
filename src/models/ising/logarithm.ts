import { LOG_BITS, LOG_PIECES } from "./assembly/layout.js";

let table: Float64Array | undefined;

/**
 * Intercepts and slopes of the chords of −ln(r / 2³²). A chord is at most 8·10⁻⁶ too high, and the
 * table is scaled so that the mean is 1 all the same.
 */
export function logarithmTable(): Float64Array {
  if (table) return table;
  const perOctave = 2 ** LOG_BITS;
  const knot = (i: number): number =>
    2 ** Math.floor(i / perOctave) * (1 + (i % perOctave) / perOctave);
  const chords = new Float64Array(2 * LOG_PIECES);
  let mean = 0;
  for (let i = 0; i < LOG_PIECES; i++) {
    const [low, high] = [knot(i), knot(i + 1)];
    const [top, bottom] = [low, high].map((r) => -Math.log(r / 2 ** 32));
    chords[2 * i + 1] = (bottom - top) / (high - low);
    chords[2 * i] = top - chords[2 * i + 1] * low;
    mean += (((top + bottom) / 2) * (high - low)) / 2 ** 32;
  }
  return (table = chords.map((value) => value / mean));
}
