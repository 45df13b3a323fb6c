import { quote } from "../format.js";
import { compileFormula } from "../formula/compile.js";
import { CONSTANTS } from "../formula/operations.js";
import { formulaNames, parseFormula, unknownNameHint } from "../formula/parse.js";
import { AnalysisError, checkOption } from "../problems.js";
import { checkColumn, hasColumn, numbers, type Row } from "../rows.js";
import type { Curve } from "../solver/curve.js";
import { differentiate } from "../solver/differentiate.js";
import type { FitOptions, Parameters } from "./options.js";

/** The columns that a model reads. For a function, those it reads when tried on each row. */
export function modelVariables(
  model: FitOptions["model"],
  initial: Record<string, number>,
  rows: readonly Row[],
): string[] {
  if (typeof model === "string") {
    const variables = formulaNames(model).filter((name) => !Object.hasOwn(initial, name));
    for (const name of variables)
      checkColumn(rows, name, "The formula", unknownNameHint(name, "start"));
    return variables;
  }
  checkOption(typeof model === "function", "model", model, "a formula or a function (row, params)");
  const read = new Set<string>();
  const get = (row: Row, name: string | symbol): unknown => {
    if (typeof name === "string" && Object.hasOwn(row, name)) read.add(name);
    return Reflect.get(row, name);
  };
  for (const row of rows) model(new Proxy(row, { get }), { ...initial });
  return [...read];
}

/** A model at the rows `used`. */
export function bindModel(
  model: FitOptions["model"],
  { initial, free, box }: Parameters,
  rows: readonly Row[],
  used: readonly number[],
): Curve {
  if (typeof model === "string") {
    const resolve = (name: string): Float64Array | number => {
      if (Object.hasOwn(initial, name)) return initial[name];
      const constant = CONSTANTS.get(name);
      if (constant !== undefined && !hasColumn(rows, name)) return constant;
      if (rows.length > 0) checkColumn(rows, name, "The formula");
      return numbers(rows, used, name, "variable");
    };
    return compileFormula(parseFormula(model), free, resolve, used.length);
  }
  return differentiate((values) => {
    const params = { ...initial };
    free.forEach((name, j) => (params[name] = values[j]));
    const out = new Float64Array(used.length);
    for (let k = 0; k < out.length; k++) {
      const value = model(rows[used[k]], params);
      if (typeof value !== "number") {
        const message = `The model returned ${quote(value)} for row ${used[k]}; it must return a number.`;
        throw new AnalysisError("bad-option", message);
      }
      out[k] = value;
    }
    return out;
  }, box);
}
