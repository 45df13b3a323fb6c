// The standard method: each arrival goes to a random cell, which flips with its Glauber probability.
// A PE does so in its tile; the serial method is one PE with the whole lattice.
import { Element } from "./element";
import { Lattice } from "./lattice";
import {
  CELLS,
  CHANCE,
  DIM,
  ON_FACE,
  PENDING,
  STREAM,
  THRESHOLD,
  TIME,
  TIME_STREAM,
  UNEVEN,
} from "./layout";
import { Random } from "./random";

class Poisson {
  @inline
  static turn(pe: usize, limit: f64, most: i32, dim: i32, tracing: bool): i32 {
    const record = Element.record(pe);
    const base = Lattice.tile(pe);
    const interval = 1 / <f64>Lattice.word(CELLS);
    let stream = load<u64>(record, STREAM);
    let ticks = load<u64>(record, TIME_STREAM);
    let time = load<f64>(record, TIME);
    let local = load<usize>(record, PENDING);
    let chance = load<u32>(record, CHANCE);
    let left = most;
    while (left > 0 && time <= limit) {
      const cell = base + local;
      const byte: u32 = load<u8>(cell);
      let ups: u32;
      if (byte < <u32>ON_FACE) ups = Poisson.inner(cell, dim);
      else {
        const faces = Lattice.faces(local);
        if (!Element.mayUpdate(pe, faces, time)) break;
        ups = Lattice.ups(pe, cell, faces, dim);
      }
      store<u8>(cell, byte ^ (<u32>(chance < load<u32>(8 * ups + 4 * (byte & 1), THRESHOLD))));
      left--;

      let scaled: u64;
      do {
        stream = Random.step(stream);
        const bits = Random.bits(stream);
        chance = <u32>bits;
        scaled = (bits >> 32) * Lattice.word(CELLS);
      } while (<u32>scaled < <u32>Lattice.word(UNEVEN));
      local = <usize>(scaled >> 32);
      ticks = Random.tick(ticks);
      time += interval * Random.exponential(ticks);
      if (tracing) Element.note(pe, time, local);
    }
    if (left == most) return 0;
    store<u64>(record, stream, STREAM);
    store<u64>(record, ticks, TIME_STREAM);
    store<usize>(record, local, PENDING);
    store<u32>(record, chance, CHANCE);
    Element.publish(pe, time, most - left);
    return most - left;
  }

  /** The up neighbours of a cell that is on no face. */
  @inline
  static inner(cell: usize, dim: i32): u32 {
    let sum = <u32>load<u8>(cell - 1) + <u32>load<u8>(cell, 1);
    if (dim > 1)
      sum += <u32>load<u8>(cell + Lattice.step(2)) + <u32>load<u8>(cell + Lattice.step(3));
    if (dim > 2)
      sum += <u32>load<u8>(cell + Lattice.step(4)) + <u32>load<u8>(cell + Lattice.step(5));
    return sum & 7;
  }
}

export function beginPoisson(pe: usize): void {
  const record = Element.record(pe);
  const n = <f64>Lattice.word(CELLS);
  const local = <usize>(n * Random.uniform(Random.next(record + STREAM)));
  const bits = Random.next(record + STREAM);
  const time = Random.exponential(bits) / n;
  store<usize>(record, local, PENDING);
  store<u32>(record, <u32>bits, CHANCE);
  Element.note(pe, time, local);
  Element.publish(pe, time, 0);
}

/** Processes at most `most` events up to the time `limit`, until one has to wait. Returns how many. */
export function advancePoisson(pe: usize, limit: f64, most: i32): i32 {
  const dim = <i32>Lattice.word(DIM);
  if (Element.isTracing(pe)) return Poisson.turn(pe, limit, most, dim, true);
  if (dim == 1) return Poisson.turn(pe, limit, most, 1, false);
  if (dim == 2) return Poisson.turn(pe, limit, most, 2, false);
  return Poisson.turn(pe, limit, most, 3, false);
}
