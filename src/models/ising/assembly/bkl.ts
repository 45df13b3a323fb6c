// The rejection-free method of Bortz, Kalos and Lebowitz: cells are listed by class, and every event
// is a flip. In the modified method the cells on a tile's faces are a class of their own, the shield,
// which gets all its arrivals as in the standard method. So no PE changes another's lists.
import { Element } from "./element";
import { Lattice } from "./lattice";
import {
  CELLS,
  CHANCE,
  CLASS,
  CLASSES,
  COUNTS,
  CUMULATIVE,
  DIM,
  LISTS,
  ON_FACE,
  PENDING,
  POSITIONS,
  RATE,
  SHIELD,
  SHIELD_CELLS,
  STREAM,
  THRESHOLD,
  TIME,
} from "./layout";
import { Random } from "./random";

/** The lists of a PE are at `lists`, and its cells' places in them at `positions`. */
class Bkl {
  @inline
  static enter(record: usize, lists: usize, positions: usize, local: usize, kind: usize): void {
    const count = load<usize>(record + 4 * kind, COUNTS);
    store<usize>(record + 4 * kind, count + 1, COUNTS);
    store<usize>(lists + 4 * (kind * Lattice.word(CELLS) + count), local);
    store<usize>(positions + 4 * local, count);
  }

  /** Gives a listed cell a new byte, and moves it to the list of that class. */
  @inline
  static move(
    record: usize,
    lists: usize,
    positions: usize,
    base: usize,
    local: usize,
    change: u32,
  ): void {
    const byte: u32 = load<u8>(base + local);
    store<u8>(base + local, byte + change);
    const kind = <usize>(byte & CLASS);
    const list = lists + 4 * kind * Lattice.word(CELLS);
    const count = load<usize>(record + 4 * kind, COUNTS) - 1;
    store<usize>(record + 4 * kind, count, COUNTS);
    const last = load<usize>(list + 4 * count);
    const position = load<usize>(positions + 4 * local);
    store<usize>(list + 4 * position, last);
    store<usize>(positions + 4 * last, position);
    Bkl.enter(record, lists, positions, local, kind + change);
  }

  /** Draws the next event into the record, and returns the time until then. */
  @inline
  static draw(pe: usize, dim: i32): f64 {
    const record = Element.record(pe);
    const shield = <f64>Lattice.word(SHIELD_CELLS);
    let total: f64 = 0;
    for (let kind: usize = 0; kind < <usize>(4 * dim + 2); kind += 2) {
      const counts = f64x2.convert_low_i32x4_s(v128.load64_zero(record + 4 * kind, COUNTS));
      const weights = f64x2.mul(counts, v128.load(8 * kind, RATE));
      const first = f64x2.extract_lane(weights, 0);
      store<f64>(record + 8 * kind, total + first, CUMULATIVE);
      total += first + f64x2.extract_lane(weights, 1);
      store<f64>(record + 8 * kind, total, CUMULATIVE + 8);
    }
    const x = (total + shield) * Random.uniform(Random.next(record + STREAM));
    const place = Random.uniform(Random.next(record + STREAM));
    const bits = Random.next(record + STREAM);
    let kind: usize = 0;
    for (let k: usize = 0; k < <usize>(4 * dim + 2); k += 2) {
      kind += <usize>(load<f64>(record + 8 * k, CUMULATIVE) <= x);
      kind += <usize>(load<f64>(record + 8 * k, CUMULATIVE + 8) <= x);
    }
    const list = x < total ? Bkl.lists(pe) + 4 * kind * Lattice.word(CELLS) : Lattice.word(SHIELD);
    const count = x < total ? <f64>load<i32>(record + 4 * kind, COUNTS) : shield;
    store<usize>(record, load<usize>(list + 4 * <usize>(<i32>(place * count))), PENDING);
    store<u32>(record, <u32>bits, CHANCE);
    return Random.exponential(bits) / (total + shield);
  }

  @inline
  static lists(pe: usize): usize {
    return Lattice.word(LISTS) + 4 * CLASSES * pe * Lattice.word(CELLS);
  }

  @inline
  static positions(pe: usize): usize {
    return Lattice.word(POSITIONS) + 4 * pe * Lattice.word(CELLS);
  }

  @inline
  static turn(pe: usize, limit: f64, most: i32, dim: i32, shielded: bool): i32 {
    const record = Element.record(pe);
    const base = Lattice.tile(pe);
    const lists = Bkl.lists(pe);
    const positions = Bkl.positions(pe);
    let time = load<f64>(record, TIME);
    let done = 0;
    for (; done < most && time <= limit; done++) {
      const local = load<usize>(record, PENDING);
      const byte: u32 = load<u8>(base + local);
      const sign = 1 - 2 * (byte & 1);
      let faces: u32 = 0;
      let flips = true;
      if (byte >= <u32>ON_FACE) faces = Lattice.faces(local);
      if (shielded && faces != 0) {
        if (!Element.mayUpdate(pe, faces, time)) break;
        const kind = 2 * Lattice.ups(pe, base + local, faces, dim) + (byte & 1);
        flips = load<u32>(record, CHANCE) < load<u32>(4 * kind, THRESHOLD);
        store<u8>(base + local, byte ^ (<u32>flips));
      } else Bkl.move(record, lists, positions, base, local, sign);

      for (let direction: usize = 0; flips && direction < <usize>(2 * dim); direction++) {
        let other = local + Lattice.step(direction);
        if (faces != 0) other = local + Lattice.offset(pe, faces, direction);
        if (shielded && ((faces >> (<u32>direction)) & 1 || load<u8>(base + other) >= <u8>ON_FACE))
          continue;
        Bkl.move(record, lists, positions, base, other, 2 * sign);
      }
      time += Bkl.draw(pe, dim);
      if (shielded) Element.note(pe, time, load<usize>(record, PENDING));
    }
    if (done > 0) Element.publish(pe, time, done);
    return done;
  }
}

export function listShield(): void {
  let at = Lattice.word(SHIELD);
  for (let local: usize = 0; local < Lattice.word(CELLS); local++) {
    if (Lattice.faces(local) == 0) continue;
    store<usize>(at, local);
    at += 4;
  }
}

export function beginBkl(pe: usize): void {
  const record = Element.record(pe);
  for (let local: usize = 0; local < Lattice.word(CELLS); local++) {
    const byte: u32 = load<u8>(Lattice.tile(pe) + local);
    if (Lattice.word(SHIELD_CELLS) > 0 && byte >= <u32>ON_FACE) continue;
    Bkl.enter(record, Bkl.lists(pe), Bkl.positions(pe), local, byte & CLASS);
  }
  const time = Bkl.draw(pe, <i32>Lattice.word(DIM));
  Element.note(pe, time, load<usize>(record, PENDING));
  Element.publish(pe, time, 0);
}

/** Like `advancePoisson`. */
export function advanceBkl(pe: usize, limit: f64, most: i32): i32 {
  const dim = <i32>Lattice.word(DIM);
  if (Lattice.word(SHIELD_CELLS) > 0) return Bkl.turn(pe, limit, most, dim, true);
  if (dim == 3) return Bkl.turn(pe, limit, most, 3, false);
  return Bkl.turn(pe, limit, most, dim, false);
}
