import { isBuiltin, register } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ownModule, ownPackage } from "./packages.js";

const folder = process.cwd();
let hooked = false;

/** The module that a cell stands for: its imports resolve from the notebook's folder. */
export function cellUrl(): string {
  return pathToFileURL(join(folder, "[cell]")).href;
}

export async function importModule(specifier: string | URL): Promise<Record<string, unknown>> {
  const name = String(specifier);
  if (isBuiltin(name) || ownPackage(name)) return import(ownModule(name));
  // The hooks cost a thread, which most notebooks can do without.
  if (!hooked) {
    register("./module-hooks.js", import.meta.url);
    process.setSourceMapsEnabled(true);
    hooked = true;
  }
  return import(`cell:${JSON.stringify([name, cellUrl()])}`);
}
