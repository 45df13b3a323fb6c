// Addresses in the kernel's memory. TypeScript and AssemblyScript both read this file.
//
// The lattice is stored tile by tile, a tile being a PE's subarray or a subcell. Direction 2a is down
// the axis a, and 2a + 1 up. A cell is one byte: bit 0 its spin, bits 1 to 3 its number of up neighbours
// (in the rejection-free methods only), and bit 7 whether it lies on a face of its tile.

/** The low four bits of a cell, which fix its flip rate. */
export const CLASS = 15;
export const CLASSES = 14;
export const ON_FACE = 128;

// Whole numbers.
export const DIM = 0;
/** Cells in a tile. */
export const CELLS = 4;
/** 2³² mod CELLS: the draws that are made again, so that all cells are equally likely. */
export const UNEVEN = 8;
export const TRACE_LENGTH = 12;
export const CLOCK_STRIDE = 16;
/** Cells of a tile that get every arrival in the modified BKL. */
export const SHIELD_CELLS = 20;

// Where the arrays begin.
/** For each cell of a tile, a bit for each face that it lies on. 16 bytes of ON_FACE follow. */
export const FACES = 32;
export const SPINS = 36;
/** Six for each tile. */
export const NEIGHBOURS = 40;
export const RECORDS = 44;
export const CLOCKS = 48;
export const TRACE_TIMES = 52;
export const TRACE_PATTERNS = 56;
export const LISTS = 60;
export const POSITIONS = 64;
export const SHIELD = 68;

/** By direction, the distance to the neighbour within a tile, and what is added across a face. */
export const STEP = 96;
export const WRAP = 128;
/** By class, the flip probability times 2³², and as a double. */
export const THRESHOLD = 192;
export const RATE = 256;
/** −ln of a 32-bit draw as straight pieces, 2^LOG_BITS to an octave: intercept and slope. */
export const LOG = 1024;
export const LOG_BITS = 7;
export const LOG_PIECES = 32 << LOG_BITS;
export const HEADER_END = LOG + 16 * LOG_PIECES;

// A PE's record.
export const STREAM = 0;
export const TIME_STREAM = 8;
/** The time of its next event, that event's cell, and the draw that decides on the flip. */
export const TIME = 16;
export const PENDING = 24;
export const CHANCE = 28;
export const EVENTS = 32;
export const NOTED = 40;
export const COUNTS = 64;
export const CUMULATIVE = 128;
export const RECORD_BYTES = 256;

// A subcell's record begins with its STREAM too. Its total rate is in the units of THRESHOLD.
export const TOTAL = 8;
export const SUBCELL_BYTES = 16;
/** Subcells that fire together, so that their cache misses overlap. */
export const CHUNK = 256;
