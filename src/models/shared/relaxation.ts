// Synchronous relaxation (Eick, Greenberg, Lubachevsky and Weiss). In each step every PE works out its
// events from what the others did in the last iteration, until nothing changes. The earliest wrong event
// has only right causes, so each iteration mends it, and the end is the serial trajectory.

/** Something that happens at a time. The system says what the number `what` stands for. */
export interface Event {
  t: number;
  what: number;
}

export interface Relaxable {
  /** The number of PEs. */
  readonly count: number;
  /** Hears what each PE is assumed to do, before every iteration. */
  assume(events: readonly (readonly Event[])[]): void;
  /** A PE's events from the committed time to `until`, in order. */
  attempt(pe: number, until: number): Event[];
  /** The other PEs on which an event may have a bearing. Without this, it is all of them. */
  readers?(event: Event): number[];
  /** The parts of the state that an event depends on, and those that it changes. */
  causes(event: Event): { reads: number[]; writes: number[] };
  /** Makes the last attempts final. These are their events, in order. */
  commit(events: Event[], until: number): void;
}

export class Relaxation {
  private readonly sums = { steps: 0, iterations: 0, levels: 0, overruns: 0 };

  constructor(private readonly system: Relaxable) {}

  /** Commits the time up to `until`, and returns its events in order. */
  step(until: number): Event[] {
    const { system, sums } = this;
    const everyone = Array.from({ length: system.count }, (_, pe) => pe);
    const assumed: Event[][] = everyone.map(() => []);
    let needed = 0;
    for (let due = everyone, iteration = 1; due.length > 0; iteration++) {
      system.assume(assumed);
      const attempts = due.map((pe) => system.attempt(pe, until));
      const changes = due.flatMap((pe, i) => difference(assumed[pe], attempts[i]));
      due.forEach((pe, i) => (assumed[pe] = attempts[i]));
      if (changes.length === 0) break;
      needed = iteration;
      due = system.readers ? [...new Set(changes.flatMap(system.readers, system))] : everyone;
    }

    const events = assumed.flat().sort((a, b) => a.t - b.t);
    const levels = this.levels(events);
    system.commit(events, until);
    sums.steps++;
    sums.iterations += needed;
    sums.levels += levels;
    sums.overruns += Number(needed > levels);
    return events;
  }

  /**
   * Means over the steps: the iterations until nothing changed any more, the levels of the event
   * dependency graph, and how often there were more iterations than levels.
   */
  means(): Record<string, number> {
    const { steps, iterations, levels, overruns } = this.sums;
    const mean = (sum: number): number => sum && sum / steps;
    return { iterations: mean(iterations), levels: mean(levels), overruns: mean(overruns) };
  }

  /** An event is one level above the highest of its causes, and committed events are at level 0. */
  private levels(events: Event[]): number {
    const written = new Map<number, number>();
    let highest = 0;
    for (const event of events) {
      const { reads, writes } = this.system.causes(event);
      const level = 1 + reads.reduce((most, part) => Math.max(most, written.get(part) ?? 0), 0);
      for (const part of writes) written.set(part, level);
      highest = Math.max(highest, level);
    }
    return highest;
  }
}

/** The events that are in only one of two ordered lists. */
function difference(a: Event[], b: Event[]): Event[] {
  const only: Event[] = [];
  let [i, j] = [0, 0];
  while (i < a.length && j < b.length) {
    if (a[i].t === b[j].t && a[i].what === b[j].what) [i, j] = [i + 1, j + 1];
    else only.push(a[i].t <= b[j].t ? a[i++] : b[j++]);
  }
  return only.concat(a.slice(i), b.slice(j));
}
