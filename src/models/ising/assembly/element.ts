// What the two aggregated algorithms share: a PE's record, its clock, and its trace.
import { Lattice } from "./lattice";
import {
  CLOCK_STRIDE,
  CLOCKS,
  EVENTS,
  NOTED,
  RECORD_BYTES,
  RECORDS,
  TIME,
  TRACE_LENGTH,
  TRACE_PATTERNS,
  TRACE_TIMES,
} from "./layout";

export class Element {
  @inline
  static record(pe: usize): usize {
    return Lattice.word(RECORDS) + pe * RECORD_BYTES;
  }

  @inline
  static clock(pe: usize): usize {
    return Lattice.word(CLOCKS) + pe * Lattice.word(CLOCK_STRIDE);
  }

  /** Whether another PE has reached a PE's time. In a tie the lower goes first. */
  @inline
  static hasReached(other: usize, pe: usize, time: f64): bool {
    const theirs = reinterpret<f64>(atomic.load<u64>(Element.clock(other)));
    return theirs > time || other == pe || (theirs == time && other > pe);
  }

  /** The same for all PEs beyond these faces. */
  @inline
  static mayUpdate(pe: usize, faces: u32, time: f64): bool {
    while (faces != 0 && Element.hasReached(Lattice.neighbour(pe, ctz(faces)), pe, time))
      faces &= faces - 1;
    return faces == 0;
  }

  /** Ends a turn. A neighbour that reads the new time also sees the spins as they are now. */
  @inline
  static publish(pe: usize, time: f64, events: i32): void {
    const record = Element.record(pe);
    store<f64>(record, time, TIME);
    store<f64>(record, load<f64>(record, EVENTS) + events, EVENTS);
    atomic.store<u64>(Element.clock(pe), reinterpret<u64>(time));
  }

  @inline
  static isTracing(pe: usize): bool {
    return load<usize>(Element.record(pe), NOTED) < Lattice.word(TRACE_LENGTH);
  }

  @inline
  static note(pe: usize, time: f64, local: usize): void {
    if (!Element.isTracing(pe)) return;
    const noted = load<usize>(Element.record(pe), NOTED);
    const at = pe * Lattice.word(TRACE_LENGTH) + noted;
    store<usize>(Element.record(pe), noted + 1, NOTED);
    store<f64>(Lattice.word(TRACE_TIMES) + 8 * at, time);
    store<u16>(Lattice.word(TRACE_PATTERNS) + 2 * at, Lattice.faces(local));
  }
}
