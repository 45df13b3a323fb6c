import type { Topology } from "../shared/tiling.js";
import type { Trace } from "../shared/trace.js";
import type { Cells } from "./cells.js";

/** A lattice as it is shared out among PEs. */
export interface Network {
  cells: Cells;
  topology: Topology;
  /** The pattern of each cell of a subarray; 0 in its kernel. */
  patterns: Uint16Array;
  /** A PE's cell has the index `origins[pe] + places[local]` in the lattice. */
  origins: Int32Array;
  places: Int32Array;
  trace: Trace;
}
