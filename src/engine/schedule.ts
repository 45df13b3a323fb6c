// Shares blocks out over the pool.
import type { Block } from "./block.js";
import type { ModelRef } from "./fingerprint.js";
import { type Piece, type Thread, withThread } from "./pool.js";
import { type Watch, watched } from "./progress.js";

export interface Job extends Watch {
  model: ModelRef;
  workers: number;
  onBlocks(pieces: Piece[], blocks: Block[]): void;
}

/** Cheap blocks travel together, until the trip to the thread costs little beside them. */
const TASK_SECONDS = 0.02;

/** Computes the pieces in the order given. Rejects, with all threads stopped, on the first failure. */
export async function schedule(pieces: Piece[], job: Job): Promise<void> {
  const total = cost(pieces);
  const tasks = batch(pieces, Math.min(TASK_SECONDS, total / (4 * job.workers))).reverse();
  const running = new Set<Thread>();
  let finished = 0;

  const start = (signal: AbortSignal): Promise<[Piece[], Block[]]> =>
    withThread(job.workers, signal, async (thread) => {
      const task = tasks.pop();
      if (!task) return [[], []];
      running.add(thread);
      try {
        const blocks = await thread.run({ model: job.model, pieces: task }, signal);
        finished += cost(task);
        return [task, blocks];
      } catch (cause) {
        const reason = cause instanceof Error ? cause.message : String(cause);
        throw new Error(`The model ${job.model.name} failed. ${reason}`, { cause });
      } finally {
        running.delete(thread);
      }
    });

  const keepBusy = async (stop: AbortController): Promise<void> => {
    try {
      for (let next = start(stop.signal); ;) {
        const [task, blocks] = await next;
        if (task.length === 0) return;
        // The thread gets its next task first, so that it works while the blocks are stored.
        next = start(stop.signal);
        next.catch(() => {});
        job.onBlocks(task, blocks);
      }
    } catch (error) {
      stop.abort(error);
    }
  };

  const length = Math.min(job.workers, tasks.length);
  await watched(
    job,
    () => [...running].reduce((sum, thread) => sum + thread.secondsDone, finished) / total,
    (stop) => Promise.all(Array.from({ length }, () => keepBusy(stop))),
  );
}

export function cost(pieces: Piece[]): number {
  return pieces.reduce((sum, { seconds }) => sum + seconds, 0);
}

/** Cuts the pieces, in order, into runs of at most `seconds`, or of one piece if that is longer. */
export function batch(pieces: Piece[], seconds: number): Piece[][] {
  const tasks: Piece[][] = [];
  let load = Infinity;
  for (const piece of pieces) {
    if (load + piece.seconds > seconds) {
      tasks.push([]);
      load = 0;
    }
    tasks[tasks.length - 1].push(piece);
    load += piece.seconds;
  }
  return tasks;
}
