// SplitMix64, whose state is one word, so that every PE and subcell can have a stream.
import { Draw } from "../../horizon/assembly/random";

// Inlined code is written as static methods, since TypeScript tools allow `@inline` only there.
export class Random {
  /** Whole literals this long would lose digits in the TypeScript tools. */
  @inline
  static long(high: u32, low: u32): u64 {
    return ((<u64>high) << 32) | low;
  }

  @inline
  static step(state: u64): u64 {
    return state + Random.long(0x9e3779b9, 0x7f4a7c15);
  }

  @inline
  static bits(state: u64): u64 {
    let z = (state ^ (state >> 30)) * Random.long(0xbf58476d, 0x1ce4e5b9);
    z = (z ^ (z >> 27)) * Random.long(0x94d049bb, 0x133111eb);
    return z ^ (z >> 31);
  }

  /** Advances the stream that is kept at an address. */
  @inline
  static next(at: usize): u64 {
    const state = Random.step(load<u64>(at));
    store<u64>(at, state);
    return Random.bits(state);
  }

  /** On [0, 1). With 52 bits, its product with a number never rounds up to that number. */
  @inline
  static uniform(bits: u64): f64 {
    return reinterpret<f64>((bits >> 12) | Random.long(0x3ff00000, 0)) - 1;
  }

  /** From 31 of the bits. It is good to 3e-7, and so can be that much below 0 without the `abs`. */
  @inline
  static exponential(bits: u32): f64 {
    return abs(<f64>i32x4.extract_lane(Draw.minusLog(i32x4.splat(bits)), 0)) / <f64>(1 << 23);
  }
}

/** The sum of k exponentials, by the method of Marsaglia and Tsang, from the stream at an address. */
export function gamma(k: f64, stream: usize): f64 {
  const d = k - 1.0 / 3;
  let v: f64 = 0;
  for (let accepted = false; !accepted;) {
    const radius = Math.sqrt(-2 * Math.log(1 - Random.uniform(Random.next(stream))));
    const x = radius * Math.cos(2 * Math.PI * Random.uniform(Random.next(stream)));
    const root = 1 + x / Math.sqrt(9 * d);
    v = root * root * root;
    accepted =
      v > 0 &&
      Math.log(1 - Random.uniform(Random.next(stream))) < (x * x) / 2 + d * (1 - v + Math.log(v));
  }
  return d * v;
}

/**
 * `Draw.fill` with bits for two sets of generators, the second `apart` bytes further on. A step waits
 * for the one before, so two sets take little longer than one.
 */
export function fillTwo(first: usize, second: usize, from: usize, to: usize, apart: usize): void {
  let a = v128.load(first);
  let b = v128.load(first, 16);
  let c = v128.load(first, 32);
  let d = v128.load(first, 48);
  let e = v128.load(second);
  let f = v128.load(second, 16);
  let g = v128.load(second, 32);
  let h = v128.load(second, 48);
  for (let at = from; at < to; at += 16) {
    v128.store(at, i32x4.add(a, d));
    v128.store(at + apart, i32x4.add(e, h));
    const ca = v128.xor(c, a);
    const db = v128.xor(d, b);
    a = v128.xor(a, db);
    c = v128.xor(ca, i32x4.shl(b, 9));
    b = v128.xor(b, ca);
    d = v128.or(i32x4.shl(db, 11), i32x4.shr_u(db, 21));
    const ge = v128.xor(g, e);
    const hf = v128.xor(h, f);
    e = v128.xor(e, hf);
    g = v128.xor(ge, i32x4.shl(f, 9));
    f = v128.xor(f, ge);
    h = v128.or(i32x4.shl(hf, 11), i32x4.shr_u(hf, 21));
  }
  keep(first, a, b, c, d);
  keep(second, e, f, g, h);
}

function keep(state: usize, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(state, a);
  v128.store(state, b, 16);
  v128.store(state, c, 32);
  v128.store(state, d, 48);
}
