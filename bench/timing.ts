const ROUNDS = 5;

/** One line of the benchmark's report. */
export interface Finding {
  what: string;
  measured: string;
  target: string;
  met: boolean;
}

export async function seconds(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/**
 * Each contender's best time. They take turns, so that a slow spell of the machine hits them all;
 * noise only ever adds time, so the least is the steadiest figure.
 */
export async function race(contenders: (() => Promise<number> | number)[]): Promise<number[]> {
  const best = contenders.map(() => Infinity);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [i, time] of contenders.entries()) best[i] = Math.min(best[i], await time());
  }
  return best;
}
