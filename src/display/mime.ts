/** One value in several formats, keyed by MIME type, as Jupyter stores it. */
export type MimeBundle = Record<string, unknown>;

/** How a result shows in a notebook, always with `text/plain`; undefined for ordinary values. */
export function toMimeBundle(value: unknown): MimeBundle | undefined {
  void value;
  return undefined;
}
