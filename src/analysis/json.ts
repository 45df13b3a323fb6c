/** A copy in which ±Infinity is text and NaN is null, since JSON would make null of both. */
export function jsonSafe(record: object): Record<string, unknown> {
  const keepInfinity = (_: string, value: unknown): unknown =>
    value === Infinity || value === -Infinity ? String(value) : value;
  return JSON.parse(JSON.stringify(record, keepInfinity));
}
