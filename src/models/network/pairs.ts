// The network for synchronous relaxation. Each pair of nodes is a PE, which routes its own calls among
// the trunks that the others are assumed to take.
import type { Event, Relaxable } from "../shared/relaxation.js";
import { BLOCKED, DIRECT, type Links } from "./links.js";
import { takeOut, type Traffic } from "./traffic.js";

/** The start or end of a call. Both share `call`, whose route the latest attempt has set. */
interface Request {
  t: number;
  ends: boolean;
  tie: number;
  call: { route: number };
}

interface Decision {
  pair: number;
  route: number;
  /** 1 at the start of a call, and −1 at its end. */
  change: number;
}

export class Pairs implements Relaxable {
  readonly count: number;
  /** The trunks that are busy at the committed time. */
  private readonly busy: Int32Array;
  private readonly calls: Request["call"][] = [];
  private requests: Request[][] = [];
  /** For each link, the assumed changes to it. */
  private assumed: (Decision & { t: number })[][] = [];

  constructor(private readonly links: Links) {
    this.count = links.ends.length / 2;
    this.busy = new Int32Array(this.count);
  }

  /** Hands each PE its traffic of the next step. */
  deal(traffic: Traffic, until: number): void {
    this.requests = Array.from(this.busy, () => []);
    for (; traffic.t <= until; traffic.next()) {
      const { t, ending, tie, pair } = traffic;
      const ends = ending >= 0;
      const call = ends ? takeOut(this.calls, ending) : { route: BLOCKED };
      if (!ends) this.calls.push(call);
      this.requests[pair].push({ t, ends, tie, call });
    }
  }

  assume(events: readonly (readonly Event[])[]): void {
    this.assumed = Array.from(this.busy, () => []);
    for (const event of events.flat()) {
      const { pair, route, change } = this.decode(event);
      for (const link of this.links.along(pair, route))
        this.assumed[link].push({ t: event.t, pair, route, change });
    }
  }

  attempt(pair: number): Event[] {
    const { links } = this;
    const { trunks } = links.params;
    const own = new Map<number, number>();
    return this.requests[pair].map(({ t, ends, tie, call }) => {
      const busy = (link: number): number => {
        let count = this.busy[link] + (own.get(link) ?? 0);
        for (const other of this.assumed[link])
          if (other.t < t && other.pair !== pair) count += other.change;
        // Guesses can contradict each other.
        return Math.max(0, Math.min(trunks, count));
      };
      if (!ends) call.route = busy(pair) < trunks ? DIRECT : links.scan(pair, tie, busy);
      for (const link of links.along(pair, call.route))
        own.set(link, (own.get(link) ?? 0) + (ends ? -1 : 1));
      return { t, what: 2 * (pair + this.count * (call.route - BLOCKED)) + Number(ends) };
    });
  }

  /** A call that overflows has looked at every link of its two nodes. */
  causes(event: Event): { reads: number[]; writes: number[] } {
    const { links } = this;
    const { pair, route, change } = this.decode(event);
    const writes = links.along(pair, route);
    if (change < 0 || route === DIRECT) return { reads: writes, writes };
    const vias = Array.from(
      { length: links.params.routing === "direct" ? 0 : links.N },
      (_, via) => via,
    ).filter((via) => via !== links.ends[2 * pair] && via !== links.ends[2 * pair + 1]);
    return { reads: [pair, ...vias.flatMap((via) => links.along(pair, via))], writes };
  }

  commit(events: Event[]): void {
    for (const { pair, route, change } of events.map(this.decode, this))
      for (const link of this.links.along(pair, route)) this.busy[link] += change;
  }

  decode({ what }: Event): Decision {
    const rest = Math.floor(what / 2);
    const route = Math.floor(rest / this.count) + BLOCKED;
    return { pair: rest % this.count, route, change: what % 2 ? -1 : 1 };
  }
}
