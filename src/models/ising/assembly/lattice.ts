// Finding a cell's neighbours, and the passes over whole tiles.
import { CELLS, DIM, FACES, NEIGHBOURS, ON_FACE, SPINS, STEP, WRAP } from "./layout";
import { Random } from "./random";

export class Lattice {
  /** A number or an address in the header. */
  @inline
  static word(at: usize): usize {
    return load<usize>(at);
  }

  @inline
  static tile(index: usize): usize {
    return Lattice.word(SPINS) + index * Lattice.word(CELLS);
  }

  @inline
  static faces(local: usize): u32 {
    return load<u8>(Lattice.word(FACES) + local);
  }

  @inline
  static neighbour(tile: usize, direction: usize): usize {
    return load<usize>(Lattice.word(NEIGHBOURS) + 24 * tile + 4 * direction);
  }

  @inline
  static step(direction: usize): usize {
    return load<usize>(4 * direction, STEP);
  }

  /** The distance to the neighbour of a cell that lies on that face. */
  @inline
  static jump(tile: usize, direction: usize): usize {
    const tiles = Lattice.neighbour(tile, direction) - tile;
    return tiles * Lattice.word(CELLS) + load<usize>(4 * direction, WRAP);
  }

  @inline
  static offset(tile: usize, faces: u32, direction: usize): usize {
    const crosses = (faces >> (<u32>direction)) & 1;
    return select<usize>(Lattice.jump(tile, direction), Lattice.step(direction), crosses);
  }

  /** The up neighbours of any cell. */
  @inline
  static ups(tile: usize, cell: usize, faces: u32, dim: i32): u32 {
    let ups = Lattice.pair(tile, cell, faces, 0);
    if (dim > 1) ups += Lattice.pair(tile, cell, faces, 2);
    if (dim > 2) ups += Lattice.pair(tile, cell, faces, 4);
    return ups;
  }

  @inline
  static pair(tile: usize, cell: usize, faces: u32, down: usize): u32 {
    const low: u32 = load<u8>(cell + Lattice.offset(tile, faces, down));
    const high: u32 = load<u8>(cell + Lattice.offset(tile, faces, down + 1));
    return (low & 1) + (high & 1);
  }

  /** The neighbours of 16 cells in a row. What lies past the tile is read, but not used. */
  @inline
  static beside(cell: usize, faces: v128, direction: usize, jump: usize): v128 {
    // Only each byte's top bit counts, so the faster shift of byte pairs will do.
    const crosses = i8x16.lt_s(i16x8.shl(faces, 7 - <i32>direction), i8x16.splat(0));
    const far = v128.load(cell + jump);
    return v128.bitselect(far, v128.load(cell + Lattice.step(direction)), crosses);
  }

  /** How many of the bytes in a mask are odd. */
  @inline
  static odd(bytes: v128, mask: i32): i32 {
    return popcnt(i8x16.bitmask(i16x8.shl(bytes, 7)) & mask);
  }
}

/** Marks the faces of a tile with these sides. */
export function markFaces(sideX: u32, sideY: u32, sideZ: u32): void {
  const all: u32 = (1 << (2 * <u32>Lattice.word(DIM))) - 1;
  let at = Lattice.word(FACES);
  for (let z: u32 = 0; z < sideZ; z++) {
    for (let y: u32 = 0; y < sideY; y++) {
      const row = (ends(y, sideY) << 2) | (ends(z, sideZ) << 4);
      for (let x: u32 = 0; x < sideX; x++) store<u8>(at++, (row | ends(x, sideX)) & all);
    }
  }
  memory.fill(at, <u8>ON_FACE, 16);
}

function ends(x: u32, side: u32): u32 {
  return (<u32>(x == 0)) | ((<u32>(x == side - 1)) << 1);
}

/** Sets every spin to 0 or 1, or if `spin` is 2, at random from the stream at that address. */
export function fill(tile: usize, spin: u32, stream: usize): void {
  const base = Lattice.tile(tile);
  for (let local: usize = 0, n = Lattice.word(CELLS); local < n; local++) {
    const up = spin < 2 ? spin : <u32>(Random.next(stream) >> 63);
    store<u8>(base + local, up | select<u32>(ON_FACE, 0, Lattice.faces(local)));
  }
}

/** Writes each cell's number of up neighbours into it. The spins stay, so others may read them. */
export function countNeighbours(tile: usize): void {
  const base = Lattice.tile(tile);
  const n = Lattice.word(CELLS);
  const dim = <i32>Lattice.word(DIM);
  let local: usize = 0;
  for (; local + 16 <= n; local += 16) {
    const faces = v128.load(Lattice.word(FACES) + local);
    let cells = v128.load(base + local);
    for (let direction: usize = 0; direction < <usize>(2 * dim); direction++) {
      const up = v128.and(
        Lattice.beside(base + local, faces, direction, Lattice.jump(tile, direction)),
        i8x16.splat(1),
      );
      cells = i8x16.add(cells, i8x16.add(up, up));
    }
    v128.store(base + local, cells);
  }
  for (; local < n; local++) {
    const ups = Lattice.ups(tile, base + local, Lattice.faces(local), dim);
    store<u8>(base + local, load<u8>(base + local) + 2 * ups);
  }
}

/** Counts the up spins and unequal bonds in some tiles of a copy of the lattice, into `sums`. */
export function measure(from: usize, to: usize, copy: usize, sums: usize): void {
  const n = Lattice.word(CELLS);
  const dim = Lattice.word(DIM);
  let ups: i64 = 0;
  let unequal: i64 = 0;
  for (let tile = from; tile < to; tile++) {
    const base = copy + tile * n;
    const x = Lattice.jump(tile, 1);
    const y = Lattice.jump(tile, 3);
    const z = Lattice.jump(tile, 5);
    for (let local: usize = 0; local < n; local += 16) {
      const cell = base + local;
      const faces = v128.load(Lattice.word(FACES) + local);
      const real = ~i8x16.bitmask(faces);
      ups += Lattice.odd(v128.load(cell), real);
      unequal += Lattice.odd(v128.xor(v128.load(cell), Lattice.beside(cell, faces, 1, x)), real);
      if (dim > 1)
        unequal += Lattice.odd(v128.xor(v128.load(cell), Lattice.beside(cell, faces, 3, y)), real);
      if (dim > 2)
        unequal += Lattice.odd(v128.xor(v128.load(cell), Lattice.beside(cell, faces, 5, z)), real);
    }
  }
  store<f64>(sums, <f64>ups);
  store<f64>(sums, <f64>unequal, 8);
}
