// SplitMix64, whose state is one word, so that every PE and subcell can have a stream.
import { LOG, LOG_BITS } from "./layout";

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

  /** Knuth's congruential generator. Its high half is enough for intervals between arrivals. */
  @inline
  static tick(state: u64): u64 {
    return state * Random.long(0x5851f42d, 0x4c957f2d) + 1;
  }

  @inline
  static exponential(bits: u64): f64 {
    const r = <f64>(<i64>((bits >> 32) | 1));
    const piece = <usize>(reinterpret<u64>(r) >> (52 - LOG_BITS)) - (1023 << LOG_BITS);
    return load<f64>(piece << 4, LOG) + load<f64>(piece << 4, LOG + 8) * r;
  }
}
