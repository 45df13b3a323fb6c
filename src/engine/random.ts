import seedrandom from "seedrandom";

/** One trial's own stream of random numbers. */
export interface Random {
  /** Uniform on (0, 1), never 0 or 1. */
  uniform(): number;
  /** Exponential with unit mean. */
  exponential(): number;
  /** 32 random bits, as a whole number from 0 to 2³² − 1. */
  uint32(): number;
  /** An independent stream for one PE or cell. It does not depend on what was drawn before. */
  child(index: number): Random;
}

/** xoshiro128**, seeded by seedrandom, whose own generator is too slow for an inner loop. */
class Stream implements Random {
  private readonly state: Int32Array;

  constructor(private readonly name: string) {
    // The final NUL keeps seedrandom from treating "ab" and "abab" as the same key.
    const seeder = seedrandom(`${name}\0`);
    this.state = Int32Array.from({ length: 4 }, () => seeder.int32());
  }

  uint32(): number {
    const s = this.state;
    const scaled = Math.imul(s[1], 5);
    const result = Math.imul((scaled << 7) | (scaled >>> 25), 9);
    const t = s[1] << 9;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= t;
    s[3] = (s[3] << 11) | (s[3] >>> 21);
    return result >>> 0;
  }

  uniform(): number {
    return ((this.uint32() >>> 6) * 2 ** 26 + (this.uint32() >>> 6) + 0.5) * 2 ** -52;
  }

  exponential(): number {
    return -Math.log(this.uniform());
  }

  child(index: number): Random {
    return new Stream(`${this.name}/${index}`);
  }
}

/** The stream of trial number `index` at the point that `key` names. */
export function trialStream(key: string, index: number): Random {
  return new Stream(`${key}/${index}`);
}
