// The rejection-free method of Bortz, Kalos and Lebowitz: cells are listed by class, and every event
// is a flip. In the modified method the cells on a tile's faces are a class of their own, the shield,
// which gets all its arrivals as in the standard method. So no PE changes another's lists.
import { Element } from "./element";
import { Lattice } from "./lattice";
import {
  AROUND,
  CELLS,
  CLASS,
  CLASSES,
  DIM,
  ENDS,
  LIST_BYTES,
  LISTS,
  ON_FACE,
  PENDING,
  POSITIONS,
  RATE,
  SHIELD,
  SHIELD_CELLS,
  SPINS,
  STARTS,
  STREAM,
  THRESHOLD,
  TIME,
} from "./layout";
import { Random } from "./random";

/** Lists hold the addresses of cells, and `places + 4 * cell` the address of a cell's entry. */
class Lists {
  @inline
  static places(): usize {
    return Lattice.word(POSITIONS) - 4 * Lattice.word(SPINS);
  }

  @inline
  static enter(record: usize, places: usize, cell: usize, kind: u32): void {
    const end = load<usize>(record + 4 * kind, ENDS);
    store<usize>(record + 4 * kind, end + 4, ENDS);
    store<usize>(end, cell);
    store<usize>(places + 4 * cell, end);
  }

  /** Adds to a listed cell's byte, and moves it to the list of its new class. */
  @inline
  static move(record: usize, places: usize, cell: usize, change: u32): void {
    const byte: u32 = load<u8>(cell);
    store<u8>(cell, byte + change);
    const kind = byte & CLASS;
    const end = load<usize>(record + 4 * kind, ENDS) - 4;
    store<usize>(record + 4 * kind, end, ENDS);
    const last = load<usize>(end);
    const place = load<usize>(places + 4 * cell);
    store<usize>(place, last);
    store<usize>(places + 4 * last, place);
    Lists.enter(record, places, cell, kind + change);
  }

  /** Four times the total rates of the two classes with this many up neighbours. */
  @inline
  static weights(record: usize, ups: usize): v128 {
    // One wide load would have to wait until the narrow stores have reached the cache.
    const ends = v128.load32_lane(
      record + 8 * ups,
      v128.load32_zero(record + 8 * ups, ENDS),
      1,
      ENDS + 4,
    );
    const bytes = i32x4.sub(ends, v128.load64_zero(record + 8 * ups, STARTS));
    return f64x2.mul(f64x2.convert_low_i32x4_s(bytes), v128.load(16 * ups, RATE));
  }
}

// The steps of an event are exported only to keep them functions of their own: V8 then holds their
// variables in registers.

/** Draws the cell of a PE's next event into its record, and returns the time until then. */
export function draw(pe: usize): f64 {
  const record = Element.record(pe);
  // The down spins are in one lane and the up spins in the other. Classes that cannot be are empty.
  const sum0 = Lists.weights(record, 0);
  const sum1 = f64x2.add(sum0, Lists.weights(record, 1));
  const sum2 = f64x2.add(sum1, Lists.weights(record, 2));
  const sum3 = f64x2.add(sum2, Lists.weights(record, 3));
  const sum4 = f64x2.add(sum3, Lists.weights(record, 4));
  const sum5 = f64x2.add(sum4, Lists.weights(record, 5));
  const sum6 = f64x2.add(sum5, Lists.weights(record, 6));
  const down = f64x2.extract_lane(sum6, 0);
  const listed = down + f64x2.extract_lane(sum6, 1);
  const total = listed + 4 * <f64>Lattice.word(SHIELD_CELLS);

  const x = total * Random.uniform(Random.next(record + STREAM));
  const within = f64x2.replace_lane(f64x2.splat(x), 1, x - down);
  let passed = i64x2.add(f64x2.le(sum0, within), f64x2.le(sum1, within));
  passed = i64x2.add(passed, i64x2.add(f64x2.le(sum2, within), f64x2.le(sum3, within)));
  passed = i64x2.add(passed, i64x2.add(f64x2.le(sum4, within), f64x2.le(sum5, within)));
  const kind = select<i32>(
    -2 * i32x4.extract_lane(passed, 0),
    1 - 2 * i32x4.extract_lane(passed, 2),
    x < down,
  );

  const bits = Random.next(record + STREAM);
  const start = load<usize>(record + 4 * kind, STARTS);
  const count = (load<usize>(record + 4 * kind, ENDS) - start) >> 2;
  let cell: usize;
  if (x >= listed) {
    const entry = <usize>(((bits >> 32) * Lattice.word(SHIELD_CELLS)) >> 32);
    cell = Lattice.tile(pe) + load<usize>(Lattice.word(SHIELD) + 4 * entry);
  } else if (count > 0) cell = load<usize>(start + 4 * <usize>(((bits >> 32) * count) >> 32));
  else return draw(pe); // Rounding in x − down has led past the last class.
  store<usize>(record, cell, PENDING);
  return (4 * Random.exponential(<u32>bits)) / total;
}

/** Flips a cell of a lattice that is one tile. */
export function flipAlone(cell: usize): void {
  const record = Element.record(0);
  const places = Lists.places();
  const sign = 1 - 2 * ((<u32>load<u8>(cell)) & 1);
  let around = (<usize>Lattice.faces(cell - Lattice.word(SPINS))) << 5;
  // Reading the far neighbours first lets their cache misses overlap. The next draw overwrites the sum.
  let ahead: usize = 0;
  for (let at = around + 8, end = around + 8 * Lattice.word(DIM); at < end; at += 4) {
    const other = cell + load<usize>(at, AROUND);
    ahead += load<usize>(places + 4 * other) + load<u8>(other);
  }
  store<usize>(record, ahead, PENDING);
  Lists.move(record, places, cell, sign);
  for (const end = around + 8 * Lattice.word(DIM); around < end; around += 8) {
    Lists.move(record, places, cell + load<usize>(around, AROUND), 2 * sign);
    Lists.move(record, places, cell + load<usize>(around, AROUND + 4), 2 * sign);
  }
}

/** An arrival in the modified method. Only the cells of the kernel are listed. */
export function updateShielded(pe: usize, cell: usize, faces: u32): void {
  const record = Element.record(pe);
  const places = Lists.places();
  const dim = <i32>Lattice.word(DIM);
  const byte: u32 = load<u8>(cell);
  const sign = 1 - 2 * (byte & 1);
  if (faces == 0) Lists.move(record, places, cell, sign);
  else {
    const kind = 2 * Lattice.ups(pe, cell, faces, dim) + (byte & 1);
    if (<u32>Random.next(record + STREAM) >= load<u32>(4 * kind, THRESHOLD)) return;
    store<u8>(cell, byte ^ 1);
  }
  for (let direction = 0; direction < 2 * dim; direction++) {
    if ((faces >> direction) & 1) continue;
    const other = cell + Lattice.step(direction);
    if (load<u8>(other) < <u8>ON_FACE) Lists.move(record, places, other, 2 * sign);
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
  const n = Lattice.word(CELLS);
  for (let kind: usize = 0; kind < <usize>CLASSES; kind++) {
    const start = Lattice.word(LISTS) + Lattice.word(LIST_BYTES) * (pe * CLASSES + kind);
    store<usize>(record + 4 * kind, start, STARTS);
    store<usize>(record + 4 * kind, start, ENDS);
  }
  for (let cell = Lattice.tile(pe), end = cell + n; cell < end; cell++) {
    const byte: u32 = load<u8>(cell);
    if (Lattice.word(SHIELD_CELLS) > 0 && byte >= <u32>ON_FACE) continue;
    Lists.enter(record, Lists.places(), cell, byte & CLASS);
  }
  const time = draw(pe);
  Element.note(pe, time, load<usize>(record, PENDING) - Lattice.tile(pe));
  Element.publish(pe, time, 0);
}

/** Like `advancePoisson`. */
export function advanceBkl(pe: usize, limit: f64, most: i32): i32 {
  const record = Element.record(pe);
  let time = load<f64>(record, TIME);
  let done = 0;
  for (; done < most && time <= limit; done++) {
    const cell = load<usize>(record, PENDING);
    if (Lattice.word(SHIELD_CELLS) == 0) flipAlone(cell);
    else {
      const faces = Lattice.faces(cell - Lattice.tile(pe));
      if (!Element.mayUpdate(pe, faces, time)) break;
      updateShielded(pe, cell, faces);
    }
    time += draw(pe);
    Element.note(pe, time, load<usize>(record, PENDING) - Lattice.tile(pe));
  }
  if (done > 0) Element.publish(pe, time, done);
  return done;
}
