import type { Triple } from "./tiling.js";

export type Neighbourhood = "faces" | "moore";

/** The cells within q steps, each across a face, or for "moore" also across an edge or a corner. */
export function offsetsOf(neighbourhood: Neighbourhood, q: number, dim: number): Triple[] {
  const line = (axis: number): number[] =>
    axis < dim ? Array.from({ length: 2 * q + 1 }, (_, i) => i - q) : [0];
  const box = line(2).flatMap((z) => line(1).flatMap((y) => line(0).map((x): Triple => [x, y, z])));
  return box.filter(([x, y, z]) => {
    const steps = Math.abs(x) + Math.abs(y) + Math.abs(z);
    return steps > 0 && (neighbourhood === "moore" || steps <= q);
  });
}

/** The area or volume of a ball of diameter 1. */
export function ballVolume(dim: number): number {
  return Math.PI / (dim > 2 ? 6 : 4);
}
