import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { dot } from "./curve.js";

/** A singular value with its right vector, and the part of the target along its left vector. */
export interface Mode {
  size: number;
  direction: number[];
  projection: number;
}

/** The singular modes, largest first, of the matrix with these columns, each divided by its scale. */
export function decompose(
  columns: readonly Float64Array[],
  scales: readonly number[],
  target?: Float64Array,
): Mode[] {
  if (columns.length === 0) return [];
  const matrix = new Matrix(columns[0].length, columns.length);
  columns.forEach((column, j) => {
    for (let i = 0; i < column.length; i++) matrix.set(i, j, column[i] / scales[j]);
  });
  const svd = new SingularValueDecomposition(matrix, { computeLeftSingularVectors: !!target });
  return columns.map((_, m) => ({
    size: svd.diagonal[m],
    direction: svd.rightSingularVectors.getColumn(m),
    projection: target ? dot(svd.leftSingularVectors.getColumn(m), target) : 0,
  }));
}

/** The least-squares solution, with Levenberg's damping `lambda`, in the scaled variables. */
export function solveModes(modes: readonly Mode[], count: number, lambda = 0): number[] {
  const solution = new Array<number>(count).fill(0);
  for (const { size, direction, projection } of modes) {
    const amount = (size * projection) / (size * size + lambda);
    for (let j = 0; j < count; j++) solution[j] += amount * direction[j];
  }
  return solution;
}

/** Drops the modes that rounding could have made. */
export function significant(modes: readonly Mode[]): Mode[] {
  return modes.filter(({ size }) => size > 1e-14 * modes[0].size);
}
