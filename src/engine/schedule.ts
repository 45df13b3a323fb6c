// Shares blocks out over the pool, and reports how far they have come.
import { setMaxListeners } from "node:events";
import type { Block } from "./block.js";
import type { ModelRef } from "./fingerprint.js";
import { type Piece, type Thread, withThread } from "./pool.js";
import type { Progress } from "./session.js";

export interface Job {
  model: ModelRef;
  label: string;
  workers: number;
  /** Any of these stops the job. */
  signals: AbortSignal[];
  onProgress?: (progress: Progress) => void;
  onBlocks(pieces: Piece[], blocks: Block[]): void;
}

/** Cheap blocks travel together, until the trip to the thread costs little beside them. */
const TASK_SECONDS = 0.02;
const REPORT_MS = 200;

let jobs = 0;

/** Computes the pieces in the order given. Rejects, with all threads stopped, on the first failure. */
export async function schedule(pieces: Piece[], job: Job): Promise<void> {
  const stop = new AbortController();
  setMaxListeners(0, stop.signal);
  const interrupt = (): void => stop.abort(interrupted(job.label));
  for (const signal of job.signals) signal.addEventListener("abort", interrupt);
  if (job.signals.some(({ aborted }) => aborted)) interrupt();

  const total = cost(pieces);
  const tasks = batch(pieces, Math.min(TASK_SECONDS, total / (4 * job.workers))).reverse();
  const running = new Set<Thread>();
  const clock = { job: ++jobs, label: job.label, start: performance.now() };
  let finished = 0;

  const report = (done: boolean): void => {
    let seconds = finished;
    for (const thread of running) seconds += thread.secondsDone;
    const fraction = done && !stop.signal.aborted ? 1 : Math.min(1, seconds / total);
    const elapsed = (performance.now() - clock.start) / 1000;
    const remaining = fraction > 0 ? (elapsed * (1 - fraction)) / fraction : NaN;
    try {
      job.onProgress?.({ job: clock.job, label: clock.label, fraction, elapsed, remaining, done });
    } catch (error) {
      stop.abort(error);
    }
  };

  const start = (): Promise<[Piece[], Block[]]> =>
    withThread(job.workers, stop.signal, async (thread) => {
      const task = tasks.pop();
      if (!task) return [[], []];
      running.add(thread);
      try {
        const blocks = await thread.run({ model: job.model, pieces: task }, stop.signal);
        finished += cost(task);
        return [task, blocks];
      } catch (cause) {
        const reason = cause instanceof Error ? cause.message : String(cause);
        throw new Error(`The model ${job.model.name} failed. ${reason}`, { cause });
      } finally {
        running.delete(thread);
      }
    });

  const keepBusy = async (): Promise<void> => {
    try {
      for (let next = start(); ;) {
        const [task, blocks] = await next;
        if (task.length === 0) return;
        // The thread gets its next task first, so that it works while the blocks are stored.
        next = start();
        next.catch(() => {});
        job.onBlocks(task, blocks);
      }
    } catch (error) {
      stop.abort(error);
    }
  };

  const timer = setInterval(() => report(false), REPORT_MS);
  await Promise.all(Array.from({ length: Math.min(job.workers, tasks.length) }, keepBusy));
  clearInterval(timer);
  for (const signal of job.signals) signal.removeEventListener("abort", interrupt);
  report(true);
  stop.signal.throwIfAborted();
}

function interrupted(label: string): Error {
  const error = new Error(
    `Interrupted (${label}). Stored blocks are kept: run it again to resume.`,
  );
  error.name = "AbortError";
  return error;
}

function cost(pieces: Piece[]): number {
  return pieces.reduce((sum, { seconds }) => sum + seconds, 0);
}

function batch(pieces: Piece[], seconds: number): Piece[][] {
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
