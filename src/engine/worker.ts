// The program of a pool thread: load a model, compute blocks, send them back.
import { parentPort, workerData } from "node:worker_threads";
import { type Block, computeBlock } from "./block.js";
import { definedModels } from "./define-model.js";
import type { ModelRef } from "./fingerprint.js";
import type { Model } from "./model.js";
import type { Reply, Task, ThreadData } from "./pool.js";

const { progress } = workerData as ThreadData;
const models = new Map<string, Model>();

async function load(ref: ModelRef): Promise<Model> {
  const id = `${ref.name}/${ref.fingerprint}`;
  let model = models.get(id);
  if (model) return model;
  if (ref.code === undefined) {
    const exported: Model[] = Object.values(await import(ref.module));
    model = exported.find(({ name }) => name === ref.name);
  } else {
    definedModels.clear();
    // The id makes this a module of its own, even if another model came from the same bundle.
    await import(`data:text/javascript,${encodeURIComponent(`/* ${id} */${ref.code}`)}`);
    model = definedModels.get(ref.name);
  }
  if (!model) throw new Error(`Importing ${ref.module} does not define the model ${ref.name}.`);
  models.set(id, model);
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
