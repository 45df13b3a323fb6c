import type { Wiring } from "../shared/subarrays.js";
import type { Cells } from "./cells.js";

/** A lattice shared out among PEs. */
export interface Network extends Wiring {
  cells: Cells;
  /** The cell `local` of a PE's subarray is `origins[pe] + places[local]` in the lattice. */
  origins: Int32Array;
  places: Int32Array;
}
