// Which event is next? The queue has one event of each ball. The two methods differ in what else they
// remember, and so in what they must work out again when a ball's partner is deflected first.
import { EventQueue } from "../shared/event-queue.js";
import { type Balls, LAYOUT } from "./balls.js";

const { HIT } = LAYOUT;

abstract class Schedule {
  /** Events that were no collisions. */
  crossings = 0;
  preemptions = 0;
  private readonly queue: EventQueue;
  /** Two numbers for each ball: its partner, or −1 − axis for a crossing, and that partner's version. */
  private readonly plans: Int32Array;

  constructor(protected readonly balls: Balls) {
    this.queue = new EventQueue(balls.count);
    this.plans = new Int32Array(2 * balls.count);
  }

  begin(): this {
    for (let i = 0; i < this.balls.count; i++) this.deflected(i);
    return this;
  }

  /** Processes events up to a time, or until the balls have had so many collisions in all. */
  run(until: number, collisions: number): void {
    const { balls, queue, plans } = this;
    while (queue.firstTime() <= until && balls.collisions < collisions) {
      const i = queue.first();
      const j = plans[2 * i];
      balls.now = queue.firstTime();
      if (j < 0) {
        this.crossings++;
        balls.cross(i, -1 - j);
        this.crossed(i, -1 - j);
      } else if (balls.versions[j] !== plans[2 * i + 1]) {
        this.preemptions++;
        this.preempted(i);
      } else {
        balls.collide(i, j);
        this.deflected(i);
        if (j < balls.count) this.deflected(j);
      }
    }
  }

  protected abstract deflected(i: number): void;
  protected abstract crossed(i: number, axis: number): void;
  protected abstract preempted(i: number): void;

  /** Queues the first of the collisions from `from` to `to` of a list like `balls.hits`, or the ball's crossing. */
  protected plan(i: number, list: Float64Array, from: number, to: number): void {
    const { balls } = this;
    let time = balls.crossingTime(i);
    let partner = -1 - balls.axis;
    for (let k = from; k < to; k += HIT) {
      if (list[k] >= time) continue;
      time = list[k];
      partner = list[k + 1] | 0;
    }
    this.plans[2 * i] = partner;
    this.plans[2 * i + 1] = partner < 0 ? 0 : balls.versions[partner];
    this.queue.set(i, time);
  }
}

/** Lubachevsky's: a ball knows one event. A preempted one is an "advancement", where it looks anew. */
class Lazy extends Schedule {
  protected deflected(i: number): void {
    const { balls } = this;
    this.plan(i, balls.hits, 0, balls.foresee(i));
  }

  protected crossed(i: number): void {
    this.deflected(i);
  }

  protected preempted(i: number): void {
    this.deflected(i);
  }
}

/** Rapaport's: a ball lists all the collisions that it may have, and falls back on the next best. */
class Anticipatory extends Schedule {
  /** Each ball's list begins with its length, and has this much room in all. */
  private room = 16;
  private lists = new Float64Array(this.room * this.balls.count);

  protected deflected(i: number): void {
    this.lists[this.room * i] = 0;
    this.extend(i, this.balls.foresee(i));
  }

  protected crossed(i: number, axis: number): void {
    this.extend(i, this.balls.foresee(i, axis));
  }

  protected preempted(i: number): void {
    this.extend(i, 0);
  }

  /** Drops what has been preempted from a ball's list, and adds what was just foreseen. */
  private extend(i: number, added: number): void {
    const length = this.lists[this.room * i] | 0;
    if (length + added >= this.room) this.widen(length + added + 1);
    const { lists } = this;
    const { hits, versions } = this.balls;
    const start = this.room * i + 1;
    let end = start;
    for (let k = start; k < start + length; k += HIT) {
      lists[end] = lists[k];
      lists[end + 1] = lists[k + 1];
      lists[end + 2] = lists[k + 2];
      end += HIT * +(lists[k + 2] === versions[lists[k + 1] | 0]);
    }
    for (let k = 0; k < added; k++) lists[end++] = hits[k];
    lists[start - 1] = end - start;
    this.plan(i, lists, start, end);
  }

  private widen(room: number): void {
    const lists = new Float64Array(room * this.balls.count);
    for (let i = 0; i < this.balls.count; i++)
      for (let k = 0; k <= this.lists[this.room * i]; k++)
        lists[room * i + k] = this.lists[this.room * i + k];
    [this.lists, this.room] = [lists, room];
  }
}

export const METHODS = ["anticipatory", "lazy"] as const;
export type Method = (typeof METHODS)[number];

export function scheduleOf(method: Method, balls: Balls): Schedule {
  return new (method === "lazy" ? Lazy : Anticipatory)(balls).begin();
}
