/** A wrong call: the message names the bad value and what is allowed. The command exits 2 on it. */
export class UsageError extends Error {
  override name = "UsageError";
}
