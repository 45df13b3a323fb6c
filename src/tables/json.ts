import { isTable } from "./columns.js";

function replacer(this: Record<string, unknown>, key: string, value: unknown): unknown {
  if (typeof value === "number") return Number.isFinite(value) ? value : String(value);
  if (typeof value === "bigint") return String(value);
  // `value` has been through the table's own toJSON, which turns Infinity into null.
  const original = this[key];
  if (typeof original !== "object" || original === null) return value;
  if (isTable(original)) return original.objects();
  if (ArrayBuffer.isView(value)) return Array.from(value as Float64Array);
  return value;
}

/**
 * JSON in which Infinity, -Infinity and NaN are those words as strings, where `JSON.stringify`
 * writes null. A table becomes an array of rows, and a typed array a plain one.
 */
export function toJson(value: unknown, indent = 2): string {
  return JSON.stringify(value, replacer, indent) ?? "null";
}
