/**
 * The next event of each of `size` items, as a tournament: every node of a binary tree holds the
 * earlier of its children. Of equal times the lower item wins. One object can hold many such queues,
 * since a PE may have only a few items.
 */
export class EventQueue {
  private readonly times: Float64Array;
  private readonly items: Int32Array;
  /** A power of two, so that the leaves lie in the order of their items. */
  private readonly leaves: number;

  constructor(size: number, queues = 1) {
    this.leaves = 1 << (32 - Math.clz32(size - 1));
    this.times = new Float64Array(2 * this.leaves * queues).fill(Infinity);
    this.items = new Int32Array(this.times.length);
  }

  /** The item whose event comes first. It means nothing if `firstTime` is Infinity. */
  first(queue = 0): number {
    return this.items[2 * this.leaves * queue + 1];
  }

  firstTime(queue = 0): number {
    return this.times[2 * this.leaves * queue + 1];
  }

  timeOf(item: number, queue = 0): number {
    return this.times[this.leaves * (2 * queue + 1) + item];
  }

  /** Schedules or moves an item's event. Infinity cancels it. */
  set(item: number, time: number, queue = 0): void {
    const { times, items, leaves } = this;
    const base = 2 * leaves * queue;
    let node = leaves + item;
    times[base + node] = time;
    items[base + node] = item;
    while (node > 1) {
      const left = base + (node & ~1);
      const winner = left + Number(times[left + 1] < times[left]);
      node >>= 1;
      if (items[base + node] === items[winner] && times[base + node] === times[winner]) return;
      times[base + node] = times[winner];
      items[base + node] = items[winner];
    }
  }
}
