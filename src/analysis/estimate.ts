/** A value and its standard error. */
export interface Estimate {
  value: number;
  error: number;
}
