/**
 * Nelder and Mead's search for a minimum of a function that may have kinks, or be Infinity where it
 * is not defined. It ends when the simplex is `tolerance` times its first `steps`.
 */
export function simplex(
  f: (x: number[]) => number,
  start: readonly number[],
  steps: readonly number[],
  tolerance: number,
): number[] {
  const vertex = (x: number[]): { x: number[]; value: number } => ({ x, value: f(x) });
  const n = start.length;
  let vertices = [
    [...start],
    ...steps.map((step, j) => start.map((x, m) => (m === j ? x + step : x))),
  ].map(vertex);
  for (let round = 0; round < 500; round++) {
    vertices.sort((a, b) => a.value - b.value);
    const [best, worst] = [vertices[0], vertices[n]];
    const near = ({ x }: typeof best): boolean =>
      x.every((value, j) => Math.abs(value - best.x[j]) <= tolerance * Math.abs(steps[j]));
    if (vertices.every(near)) break;
    const centre = start.map(
      (_, j) => vertices.slice(0, n).reduce((sum, { x }) => sum + x[j], 0) / n,
    );
    const along = (t: number): typeof best =>
      vertex(centre.map((c, j) => c + t * (c - worst.x[j])));
    let next = along(1);
    if (next.value < best.value) {
      const further = along(2);
      if (further.value < next.value) next = further;
    } else if (next.value >= vertices[n - 1].value) {
      const nearer = along(next.value < worst.value ? 0.5 : -0.5);
      if (nearer.value < next.value) next = nearer;
    }
    if (next.value < worst.value) vertices[n] = next;
    else
      vertices = vertices.map((v) =>
        v === best ? v : vertex(v.x.map((x, j) => (x + best.x[j]) / 2)),
      );
  }
  return vertices.reduce((a, b) => (b.value < a.value ? b : a)).x;
}
