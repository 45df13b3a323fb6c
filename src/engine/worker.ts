// The program of a pool thread: load a model, compute blocks, send them back.
import { parentPort, workerData } from "node:worker_threads";
import { type Block, computeBlock } from "./block.js";
import { loadModel } from "./load-model.js";
import type { Reply, Task, ThreadData } from "./pool.js";

const { progress } = workerData as ThreadData;

async function work(task: Task): Promise<Block[]> {
  const model = await loadModel(task.model);
  let before = 0;
  return task.pieces.map(({ point, span, seconds }) => {
    const block = computeBlock(model, point, span, (trials) => {
      progress[0] = before + (seconds * trials) / span.trials;
    });
    before += seconds;
    return block;
  });
}

const reply = (message: Reply): void => parentPort?.postMessage(message);

parentPort?.on("message", (task: Task) => {
  work(task).then(
    (blocks) => reply({ blocks }),
    (error: unknown) => reply({ error: error instanceof Error ? error : new Error(String(error)) }),
  );
});
