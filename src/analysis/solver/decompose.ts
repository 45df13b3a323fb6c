import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { dot, norm } from "./curve.js";

/** A singular value with its right vector. */
export interface Mode {
  size: number;
  direction: number[];
}

/** The singular value decomposition of a tall matrix. */
export interface Decomposition {
  /** Largest first. */
  modes: Mode[];
  /** The parts of a vector along the left singular vectors. */
  project(target: Float64Array): number[];
}

/**
 * Decomposes the matrix with these columns, each divided by its scale, and drops modes below `cutoff`
 * times the largest. Householder reflections on the plain columns first make the matrix square, which
 * is several times faster than handing every row to the library.
 */
export function decompose(
  columns: readonly Float64Array[],
  scales: readonly number[],
  cutoff = 1e-14,
): Decomposition {
  const count = columns.length;
  if (count === 0) return { modes: [], project: () => [] };
  const mirrors: Float64Array[] = [];
  const reflect = (vector: Float64Array): Float64Array => {
    for (const mirror of mirrors) {
      const twice = 2 * dot(mirror, vector);
      for (let i = 0; i < vector.length; i++) vector[i] -= twice * mirror[i];
    }
    return vector;
  };
  const triangle = new Matrix(count, count);
  columns.forEach((column, j) => {
    const mirror = column.slice();
    for (let i = 0; i < mirror.length; i++) mirror[i] /= scales[j];
    reflect(mirror);
    for (let i = 0; i < j; i++) triangle.set(i, j, mirror[i]);
    const diagonal = (mirror[j] > 0 ? -1 : 1) * norm(mirror.fill(0, 0, j));
    triangle.set(j, j, diagonal);
    mirror[j] -= diagonal;
    const length = norm(mirror) || 1;
    for (let i = j; i < mirror.length; i++) mirror[i] /= length;
    mirrors.push(mirror);
  });

  const { diagonal, leftSingularVectors, rightSingularVectors } = new SingularValueDecomposition(
    triangle,
  );
  const kept = diagonal.filter((size) => size > cutoff * diagonal[0] || cutoff === 0);
  const left = kept.map((_, m) => leftSingularVectors.getColumn(m));
  return {
    modes: kept.map((size, m) => ({ size, direction: rightSingularVectors.getColumn(m) })),
    project(target) {
      const reflected = reflect(target.slice());
      return left.map((vector) => vector.reduce((sum, x, i) => sum + x * reflected[i], 0));
    },
  };
}

/** The least-squares solution for a projected target, with Levenberg's damping `lambda`, scaled. */
export function solveModes(
  modes: readonly Mode[],
  parts: readonly number[],
  count: number,
  lambda = 0,
): number[] {
  const solution = new Array<number>(count).fill(0);
  modes.forEach(({ size, direction }, m) => {
    const amount = (size * parts[m]) / (size * size + lambda);
    for (let j = 0; j < count; j++) solution[j] += amount * direction[j];
  });
  return solution;
}

/** The damping at which the solution is about as long as `radius`, or 0 if it is shorter undamped. */
export function dampingFor(
  modes: readonly Mode[],
  parts: readonly number[],
  radius: number,
): number {
  let lambda = 0;
  for (let round = 0; round < 50; round++) {
    let squared = 0;
    let slope = 0;
    for (let m = 0; m < modes.length; m++) {
      const damped = modes[m].size ** 2 + lambda;
      const amount = (modes[m].size * parts[m]) / damped;
      squared += amount * amount;
      slope += (amount * amount) / damped;
    }
    const length = Math.sqrt(squared);
    if (length <= 1.05 * radius) break;
    lambda += ((length / radius - 1) * squared) / slope; // Newton's method on 1 / length
  }
  return lambda;
}
