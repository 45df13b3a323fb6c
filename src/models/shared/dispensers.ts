// Poisson dispensers: the arrivals of all components are one stream, and each goes to a component in
// proportion to its weight. Weights are whole numbers, so that their sums never drift.

export interface Dispenser {
  readonly total: number;
  set(component: number, weight: number): void;
  /** The component at a place from 0 up to, but without, `total`. */
  find(place: number): number;
}

/** Goes through the components in order: N steps. */
class Scan implements Dispenser {
  total = 0;
  private readonly weights: Float64Array;

  constructor(count: number) {
    this.weights = new Float64Array(count);
  }

  set(component: number, weight: number): void {
    this.total += weight - this.weights[component];
    this.weights[component] = weight;
  }

  find(place: number): number {
    const { weights } = this;
    let component = 0;
    while ((place -= weights[component]) >= 0) component++;
    return component;
  }
}

/** Each node of a binary tree holds the weight below it: log N steps, to the same component as a scan. */
class Tree implements Dispenser {
  private readonly sums: Float64Array;
  private readonly leaves: number;

  constructor(count: number) {
    this.leaves = 1 << (32 - Math.clz32(count - 1));
    this.sums = new Float64Array(2 * this.leaves);
  }

  get total(): number {
    return this.sums[1];
  }

  set(component: number, weight: number): void {
    const change = weight - this.sums[this.leaves + component];
    if (change === 0) return;
    for (let node = this.leaves + component; node > 0; node >>= 1) this.sums[node] += change;
  }

  find(place: number): number {
    const { sums, leaves } = this;
    let node = 1;
    while (node < leaves) {
      node *= 2;
      if (place >= sums[node]) place -= sums[node++];
    }
    return node - leaves;
  }
}

/** Lists the components of each weight, as BKL do: as many steps as there are weights, whatever N. */
class Classes implements Dispenser {
  total = 0;
  private readonly lists: number[][] = [];
  private readonly weights: Int32Array;
  /** Where each component is in its list. Those without weight are in none. */
  private readonly entries: Int32Array;

  constructor(count: number) {
    this.weights = new Int32Array(count);
    this.entries = new Int32Array(count);
  }

  set(component: number, weight: number): void {
    const { lists, entries } = this;
    const old = this.weights[component];
    if (weight === old) return;
    if (old > 0) {
      const last = lists[old].pop() as number;
      if (last !== component) lists[old][(entries[last] = entries[component])] = last;
    }
    while (lists.length <= weight) lists.push([]);
    if (weight > 0) entries[component] = lists[weight].push(component) - 1;
    this.weights[component] = weight;
    this.total += weight - old;
  }

  find(place: number): number {
    const { lists } = this;
    let weight = 1;
    for (; place >= weight * lists[weight].length; weight++) place -= weight * lists[weight].length;
    return lists[weight][Math.floor(place / weight)];
  }
}

export const dispensers = { tree: Tree, scan: Scan, classes: Classes };
