// The program of a pool thread: load a model, compute blocks, send them back.
import { parentPort, workerData } from "node:worker_threads";
import { type Block, computeBlock } from "./block.js";
import { modelsIn } from "./define-model.js";
import type { ModelRef } from "./fingerprint.js";
import type { Model } from "./model.js";
import type { Reply, Task, ThreadData } from "./pool.js";

const { progress } = workerData as ThreadData;

async function load({ name, module, fingerprint, code }: ModelRef): Promise<Model> {
  const models: Model[] =
    code === undefined ? Object.values(await import(module)) : await modelsIn(code, fingerprint);
  const [model, another] = models.filter((candidate) => candidate.name === name);
  if (!model) throw new Error(`Importing ${module} must define ${name}, outside any function.`);
  if (another) throw new Error(`${module} defines two models named ${name}. Rename one of them.`);
  return model;
}

async function work(task: Task): Promise<Block[]> {
  const model = await load(task.model);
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
