import { modelsIn } from "./define-model.js";
import type { ModelRef } from "./fingerprint.js";
import type { Model } from "./model.js";

/** Gets hold of a model in another thread or process. */
export async function loadModel({ name, module, fingerprint, code }: ModelRef): Promise<Model> {
  const models: Model[] =
    code === undefined ? Object.values(await import(module)) : await modelsIn(code, fingerprint);
  const [model, another] = models.filter((candidate) => candidate.name === name);
  if (!model) throw new Error(`Importing ${module} must define ${name}, outside any function.`);
  if (another) throw new Error(`${module} defines two models named ${name}. Rename one of them.`);
  return model;
}
