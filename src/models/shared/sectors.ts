import { type Triple, volume, wrap } from "./tiling.js";

/** Which items are in each sector of a periodic grid, so that those near a point are found at once. */
export class Sectors {
  /** The items that `gather` found last. */
  readonly found: Int32Array;
  /** Each item's sector along x, y and z. */
  readonly places: Int32Array;
  /** A list for each sector: its first item, and each item's successor. −1 ends it. */
  private readonly heads: Int32Array;
  private readonly next: Int32Array;
  /** What the coordinates from −1 to the side add to a sector's index. */
  private readonly xs: Int32Array;
  private readonly ys: Int32Array;
  private readonly zs: Int32Array;
  private readonly depth: number;

  /** A side must be 3 or more, or 1 along z in a plane. */
  constructor(items: number, sides: Triple) {
    const table = (side: number, stride: number): Int32Array =>
      Int32Array.from({ length: side + 2 }, (_, i) => stride * wrap(i - 1, side));
    this.xs = table(sides[0], 1);
    this.ys = table(sides[1], sides[0]);
    this.zs = table(sides[2], sides[0] * sides[1]);
    this.depth = sides[2] > 1 ? 1 : 0;
    this.heads = new Int32Array(volume(sides)).fill(-1);
    this.next = new Int32Array(items);
    this.places = new Int32Array(3 * items);
    this.found = new Int32Array(items + 1);
  }

  add(item: number, x: number, y: number, z: number): void {
    this.places.set([x, y, z], 3 * item);
    this.link(item);
  }

  /** Gives an item a new coordinate along one axis. */
  move(item: number, axis: number, to: number): void {
    const { heads, next } = this;
    const sector = this.sectorOf(item);
    let before = heads[sector];
    if (before === item) heads[sector] = next[item];
    else {
      while (next[before] !== item) before = next[before];
      next[before] = next[item];
    }
    this.places[3 * item + axis] = to;
    this.link(item);
  }

  /**
   * Lists the items in a sector and in those that touch it, and returns their number. With an `axis`,
   * it takes only the layer of them that lies one `step` along it.
   */
  gather(x: number, y: number, z: number, axis = -1, step = 0): number {
    const { heads, next, found, xs, ys, zs, depth } = this;
    const x0 = x + 1 + (axis === 0 ? step : -1);
    const y0 = y + 1 + (axis === 1 ? step : -1);
    const z0 = z + 1 + (axis === 2 ? step : -depth);
    const first = xs[x0];
    const second = xs[x + 1];
    const third = xs[x + 2];
    const y1 = axis === 1 ? y0 : y0 + 2;
    const z1 = axis === 2 ? z0 : z0 + 2 * depth;
    // The end of a list is written too, and then overwritten: a test for it would be mispredicted.
    let count = 0;
    for (let k = z0; k <= z1; k++) {
      for (let j = y0; j <= y1; j++) {
        const row = zs[k] + ys[j];
        count += 1 + ((found[count] = heads[row + first]) >> 31);
        if (axis === 0) continue;
        count += 1 + ((found[count] = heads[row + second]) >> 31);
        count += 1 + ((found[count] = heads[row + third]) >> 31);
      }
    }
    for (let i = 0; i < count; i++) count += 1 + ((found[count] = next[found[i]]) >> 31);
    return count;
  }

  private link(item: number): void {
    const sector = this.sectorOf(item);
    this.next[item] = this.heads[sector];
    this.heads[sector] = item;
  }

  private sectorOf(item: number): number {
    const { places, xs, ys, zs } = this;
    return xs[places[3 * item] + 1] + ys[places[3 * item + 1] + 1] + zs[places[3 * item + 2] + 1];
  }
}
