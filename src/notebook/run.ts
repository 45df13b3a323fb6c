import { accessSync, constants, existsSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { UsageError } from "../engine/errors.js";
import { CellError, executeNotebook, type ExecuteOptions } from "./execute.js";
import { type Notebook, parseNotebook, readText, writeNotebook } from "./format.js";

/** Refuses, before any work is done, a place where the result could not be saved. */
export function checkWritable(path: string): void {
  const refuse = (reason: string): never => {
    throw new UsageError(`Cannot write ${path}: ${reason}.`);
  };
  if (!existsSync(dirname(path))) refuse(`there is no folder ${dirname(path)}`);
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) refuse("it is a folder");
  try {
    for (const place of [dirname(path), path].filter(existsSync)) accessSync(place, constants.W_OK);
  } catch {
    refuse("permission is denied");
  }
}

/** Executes a notebook file in its own folder, and saves it even if a cell fails. */
export async function runNotebook(
  path: string,
  { output = path, ...options }: Omit<ExecuteOptions, "cwd"> & { output?: string },
): Promise<void> {
  const text = readText(path);
  const notebook = parseNotebook(text, path);
  checkWritable(output);
  const save = (executed: Notebook): void => {
    const wasEdited =
      resolve(output) === resolve(path) && existsSync(path) && readText(path) !== text;
    if (!wasEdited) return writeNotebook(output, executed);
    const aside = `${path.replace(/\.ipynb$/, "")}.executed.ipynb`;
    writeNotebook(aside, executed);
    throw new Error(`${path} was changed while it ran, so the executed notebook is in ${aside}.`);
  };
  try {
    save(await executeNotebook(notebook, { ...options, cwd: dirname(resolve(path)) }));
  } catch (error) {
    if (!(error instanceof CellError)) throw error;
    save(error.notebook);
    throw new Error(`${path}: ${error.message}\nThe outputs up to there are in ${output}.`, {
      cause: error,
    });
  }
}
