// One cycle of synchronous kinetic Monte Carlo (Martínez et al.) in the subcells of one thread.
// A thread writes only to its own subcells. What a flip does to another's goes into an outbox.
import { Lattice } from "./lattice";
import {
  CELLS,
  CHUNK,
  CLASS,
  DIM,
  RECORDS,
  STREAM,
  SUBCELL_BYTES,
  THRESHOLD,
  TOTAL,
  UNEVEN,
} from "./layout";
import { Random } from "./random";

// Each thread has its own instance, and so its own values of these.
let first: usize = 0;
let owned: usize = 0;
/** Two lists of CHUNK entries: the subcells that still search, and those with a cell, with that cell. */
let scratch: usize = 0;
/** The number of messages, then for each the subcell, and twice the cell in it plus the new spin. */
let outbox: usize = 0;
/** No less than the highest total rate that a flip has caused since this was last taken. */
let highest: i64 = 0;

export function ownSubcells(from: usize, to: usize, lists: usize, messages: usize): void {
  first = from;
  owned = to - from;
  scratch = lists;
  outbox = messages;
  highest = 0;
}

class Subcell {
  @inline
  static record(tile: usize): usize {
    return Lattice.word(RECORDS) + tile * SUBCELL_BYTES;
  }

  @inline
  static rate(byte: u32): i64 {
    return <i64>load<u32>(4 * (byte & CLASS), THRESHOLD);
  }

  /** Adds to a cell's byte, and returns by how much its rate changes. */
  @inline
  static alter(cell: usize, change: u32): i64 {
    const byte: u32 = load<u8>(cell);
    store<u8>(cell, byte + change);
    return Subcell.rate(byte + change) - Subcell.rate(byte);
  }

  @inline
  static gain(tile: usize, rate: i64): void {
    const total = load<i64>(Subcell.record(tile), TOTAL) + rate;
    store<i64>(Subcell.record(tile), total, TOTAL);
    highest = select<i64>(total, highest, total > highest);
  }

  @inline
  static flip(tile: usize, local: usize, dim: i32): void {
    const cell = Lattice.tile(tile) + local;
    const sign = 1 - 2 * ((<u32>load<u8>(cell)) & 1);
    const faces = Lattice.faces(local);
    let rate = Subcell.alter(cell, sign);
    rate += Subcell.inside(cell, faces, 0, sign) + Subcell.inside(cell, faces, 1, sign);
    if (dim > 1)
      rate += Subcell.inside(cell, faces, 2, sign) + Subcell.inside(cell, faces, 3, sign);
    if (dim > 2)
      rate += Subcell.inside(cell, faces, 4, sign) + Subcell.inside(cell, faces, 5, sign);
    Subcell.gain(tile, rate);
    for (let left = faces; left != 0; left &= left - 1) {
      const other = Lattice.neighbour(tile, ctz(left));
      const far = cell + Lattice.jump(tile, ctz(left));
      if (other - first < owned) Subcell.gain(other, Subcell.alter(far, 2 * sign));
      else {
        const count = load<usize>(outbox) + 1;
        store<usize>(outbox, count);
        store<usize>(outbox + 8 * count, other);
        store<usize>(outbox + 8 * count, 2 * (far - Lattice.tile(other)) + <usize>(sign == 1), 4);
      }
    }
  }

  /** Tells a neighbour in the same subcell. Across a face this adds 0 to the cell, to save a branch. */
  @inline
  static inside(cell: usize, faces: u32, direction: usize, sign: u32): i64 {
    const keep = ((faces >> (<u32>direction)) & 1) - 1;
    return Subcell.alter(cell + (Lattice.step(direction) & keep), (2 * sign) & keep);
  }

  /** Picks a cell in each listed subcell, by rejection, which is exact and needs no lists of cells. */
  @inline
  static search(searching: usize, end: usize, found: usize): void {
    const n = Lattice.word(CELLS);
    while (end > searching) {
      let kept = searching;
      for (let at = searching; at < end; at += 4) {
        const tile = load<usize>(at);
        const bits = Random.next(Subcell.record(tile) + STREAM);
        const scaled = (bits >> 32) * n;
        const local = <usize>(scaled >> 32);
        const likely = <i64>(<u32>bits) < Subcell.rate(load<u8>(Lattice.tile(tile) + local));
        const hit = (<usize>likely) & (<usize>(<u32>scaled >= <u32>Lattice.word(UNEVEN)));
        store<usize>(found, tile);
        store<usize>(found, local, 4);
        store<usize>(kept, tile);
        found += 8 * hit;
        kept += 4 - 4 * hit;
      }
      end = kept;
    }
  }
}

export function sumRates(tile: usize): void {
  let total: i64 = 0;
  const base = Lattice.tile(tile);
  for (let cell = base, end = base + Lattice.word(CELLS); cell < end; cell++) {
    total += Subcell.rate(load<u8>(cell));
  }
  store<i64>(Subcell.record(tile), total, TOTAL);
}

/**
 * Each subcell listed in [from, to) has an event with probability R_k / `bound`, and else a null
 * event. They must have one colour. Returns the number of flips.
 */
export function fire(from: usize, to: usize, bound: f64): i32 {
  const dim = <i32>Lattice.word(DIM);
  const found = scratch + 4 * CHUNK;
  let flips = 0;
  store<usize>(outbox, 0);
  while (from < to) {
    let end = scratch;
    for (const stop = min(to, from + 4 * CHUNK); from < stop; from += 4) {
      const tile = load<usize>(from);
      const record = Subcell.record(tile);
      store<usize>(end, tile);
      const x = bound * Random.uniform(Random.next(record + STREAM));
      end += 4 * <usize>(x < <f64>load<i64>(record, TOTAL));
    }
    Subcell.search(scratch, end, found);
    for (let at = found, last = found + 2 * (end - scratch); at < last; at += 8) {
      Subcell.flip(load<usize>(at), load<usize>(at, 4), dim);
    }
    flips += <i32>((end - scratch) >> 2);
  }
  return flips;
}

/** Applies those messages of another thread's outbox that are for this thread. */
export function deliver(messages: usize): void {
  for (let at = messages + 8 * load<usize>(messages); at > messages; at -= 8) {
    const tile = load<usize>(at);
    if (tile - first >= owned) continue;
    const message = load<usize>(at, 4);
    Subcell.gain(
      tile,
      Subcell.alter(Lattice.tile(tile) + (message >> 1), 4 * <u32>(message & 1) - 2),
    );
  }
}

export function takeHighest(): f64 {
  const taken = highest;
  highest = 0;
  return <f64>taken;
}

/** The largest total rate among this thread's subcells. */
export function largestRate(): f64 {
  let largest: i64 = 0;
  for (
    let at = Subcell.record(first), end = Subcell.record(first + owned);
    at < end;
    at += SUBCELL_BYTES
  ) {
    const total = load<i64>(at, TOTAL);
    if (total > largest) largest = total;
  }
  return <f64>largest;
}
