// Why PEs wait, for Eqs. 13 and 14. A site's two lowest bits remember what first held it up; they
// are cleared with the rest when the next site is drawn.
import { accumulate } from "./lattice";

const KINDS = 5;
const COUNTS: usize = memory.data(16 * KINDS, 16);

/** Running totals per lane, as doubles, in the order of `Waits.observe`. */
export const WAIT_TOTALS: usize = memory.data(32 * KINDS, 16);

export class Waits {
  @inline
  static count(kind: i32, lanes: v128): void {
    v128.store(COUNTS + 16 * kind, i32x4.sub(v128.load(COUNTS + 16 * kind), lanes));
  }

  /** Counts one step of one PE, and returns its marked site. `held` is "blocked by a neighbour". */
  @inline
  static observe(site: v128, held: v128, blocked: v128): v128 {
    const zero = v128.xor(site, site);
    const fresh = i32x4.eq(i32x4.shl(site, 30), zero);
    const forNeighbour = v128.and(fresh, held);
    const forWindow = v128.andnot(v128.and(fresh, blocked), held);
    const marks = v128.or(i32x4.shr_u(forNeighbour, 31), i32x4.shl(i32x4.shr_u(forWindow, 31), 1));
    const marked = v128.or(site, marks);
    Waits.count(0, fresh);
    Waits.count(1, v128.andnot(fresh, i32x4.eq(site, zero)));
    Waits.count(2, forNeighbour);
    Waits.count(3, forWindow);
    Waits.count(4, v128.and(blocked, i32x4.shr_s(i32x4.shl(marked, 31), 31)));
    return marked;
  }
}

export function flushWaits(): void {
  for (let kind = 0; kind < KINDS; kind++) {
    accumulate(WAIT_TOTALS + 32 * kind, v128.load(COUNTS + 16 * kind));
    v128.store(COUNTS + 16 * kind, i32x4.splat(0));
  }
}
