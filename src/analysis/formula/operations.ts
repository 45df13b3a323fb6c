/** A function of one or two numbers, with its derivative by each, given the result `v`. */
export interface Operation {
  value(a: number, b: number): number;
  byFirst(a: number, b: number, v: number): number;
  /** Absent for a function of one number. */
  bySecond?(a: number, b: number, v: number): number;
}

const { abs, cos, cosh, exp, log, sin, sinh, sqrt } = Math;

function unary(value: (a: number) => number, slope: (a: number, v: number) => number): Operation {
  return { value, byFirst: (a, _, v) => slope(a, v) };
}

function comparison(holds: (a: number, b: number) => boolean): Operation {
  const value = (a: number, b: number): number =>
    Number.isNaN(a) || Number.isNaN(b) ? NaN : Number(holds(a, b));
  return { value, byFirst: () => 0, bySecond: () => 0 };
}

const power: Operation = {
  value: (a, b) => (a === 1 ? 1 : a ** b), // JavaScript makes NaN of 1 ** Infinity
  byFirst: (a, b) => (b === 0 ? 0 : b * a ** (b - 1)),
  bySecond: (a, _, v) => (v === 0 ? 0 : v * log(a)), // the limit at a = 0 and a = ∞
};

export const NEGATE = unary(
  (a) => -a,
  () => -1,
);

export const OPERATORS = new Map<string, Operation>([
  ["+", { value: (a, b) => a + b, byFirst: () => 1, bySecond: () => 1 }],
  ["-", { value: (a, b) => a - b, byFirst: () => 1, bySecond: () => -1 }],
  ["*", { value: (a, b) => a * b, byFirst: (_, b) => b, bySecond: (a) => a }],
  ["/", { value: (a, b) => a / b, byFirst: (_, b) => 1 / b, bySecond: (_, b, v) => -v / b }],
  ["**", power],
  ["<", comparison((a, b) => a < b)],
  ["<=", comparison((a, b) => a <= b)],
  [">", comparison((a, b) => a > b)],
  [">=", comparison((a, b) => a >= b)],
  ["==", comparison((a, b) => a === b)],
  ["!=", comparison((a, b) => a !== b)],
]);

export const FUNCTIONS = new Map<string, Operation>([
  ["exp", unary(exp, (_, v) => v)],
  ["expm1", unary(Math.expm1, exp)],
  ["log", unary(log, (a) => 1 / a)],
  ["ln", unary(log, (a) => 1 / a)],
  ["log1p", unary(Math.log1p, (a) => 1 / (1 + a))],
  ["log2", unary(Math.log2, (a) => Math.LOG2E / a)],
  ["log10", unary(Math.log10, (a) => Math.LOG10E / a)],
  ["sqrt", unary(sqrt, (_, v) => 0.5 / v)],
  ["abs", unary(abs, Math.sign)],
  ["sin", unary(sin, cos)],
  ["cos", unary(cos, (a) => -sin(a))],
  ["tan", unary(Math.tan, (_, v) => 1 + v * v)],
  ["asin", unary(Math.asin, (a) => 1 / sqrt(1 - a * a))],
  ["acos", unary(Math.acos, (a) => -1 / sqrt(1 - a * a))],
  ["atan", unary(Math.atan, (a) => 1 / (1 + a * a))],
  ["sinh", unary(sinh, cosh)],
  ["cosh", unary(cosh, sinh)],
  ["tanh", unary(Math.tanh, (a) => 1 / cosh(a) ** 2)],
  ["pow", power],
  [
    "min",
    { value: Math.min, byFirst: (a, b) => Number(a <= b), bySecond: (a, b) => Number(a > b) },
  ],
  [
    "max",
    { value: Math.max, byFirst: (a, b) => Number(a >= b), bySecond: (a, b) => Number(a < b) },
  ],
]);

export const CONSTANTS = new Map([
  ["pi", Math.PI],
  ["Infinity", Infinity],
]);
