import { allFinite, norm, type Box, type Curve } from "./curve.js";

/** Gives a function of the parameters derivatives by finite differences, inside `box`. */
export function differentiate(values: Curve["values"], box: Box): Curve {
  return {
    values,
    derivatives(params) {
      const here = values(params);
      return Array.from(params, (p, j) => {
        const at = (shift: number): Float64Array => {
          const moved = Array.from(params);
          moved[j] = p + shift;
          const inside = moved[j] >= box.lower[j] && moved[j] <= box.upper[j];
          return inside ? values(moved) : here.map(() => NaN);
        };
        return derivative(at, here, p);
      });
    },
  };
}

function derivative(
  at: (shift: number) => Float64Array,
  here: Float64Array,
  p: number,
): Float64Array {
  let h = 1e-4 * (Math.abs(p) || 1);
  let best = central(at, h);
  // A parameter near zero says nothing of its scale: widen until the change clears the rounding.
  while (h < 1e-5 && h * norm(best.slope) < 1e-7 * norm(here)) {
    h = Math.max(100 * h, 1e-30);
    best = central(at, h);
  }
  // Narrow while that helps, for sharp features and for the edge of the function's domain.
  for (let narrowed = 1; narrowed <= 4 && !(best.doubt < 1e-5); narrowed++) {
    const next = central(at, h / 10 ** narrowed);
    if (next.doubt >= best.doubt) break;
    best = next;
  }
  if (best.doubt < 1e-5) return best.slope;
  const atEdge = !allFinite(at(h)) || !allFinite(at(-h));
  if (allFinite(best.slope) && !atEdge) return best.slope;
  for (const step of [h / 10, -h / 10]) {
    const [near, far] = [at(step), at(2 * step)];
    const slope = here.map((value, i) => (4 * (near[i] - value) - (far[i] - value)) / (2 * step));
    if (allFinite(slope)) return slope;
  }
  return best.slope;
}

/** The five-point derivative, and the relative disagreement of the two differences behind it. */
function central(
  at: (shift: number) => Float64Array,
  h: number,
): { slope: Float64Array; doubt: number } {
  const [up, down, farUp, farDown] = [h, -h, 2 * h, -2 * h].map(at);
  const near = up.map((value, i) => (value - down[i]) / (2 * h));
  const gap = farUp.map((value, i) => (value - farDown[i]) / (4 * h) - near[i]);
  return {
    slope: near.map((value, i) => value - gap[i] / 3),
    doubt: norm(gap) / (norm(near) + Number.MIN_VALUE),
  };
}
