import { statSync } from "node:fs";
import { terminalProgress } from "../display/progress.js";
import { UsageError } from "../engine/errors.js";
import { version } from "../engine/paths.js";
import type { Progress } from "../engine/session.js";
import { KernelClient, KernelDied } from "./client.js";
import type { Cell, CodeCell, ErrorOutput, Notebook, Output, Source } from "./format.js";
import { hasTag, isRecord } from "./format.js";
import { KERNELSPEC } from "./kernelspec.js";
import { addOutput } from "./outputs.js";
import type { Parameters } from "./parameters.js";
import type { Message } from "./wire.js";

export interface ExecuteOptions {
  /** The folder in which the cells run: as a rule, the notebook's. */
  cwd: string;
  /** New values for variables of the cell tagged `parameters`. */
  parameters?: Parameters;
  /** Added to the kernel's environment. */
  env?: NodeJS.ProcessEnv;
  /** The seconds that each cell may take. There is no limit by default. */
  timeout?: number;
  /** Interrupts the running cell, which then fails. */
  signal?: AbortSignal;
  /** Called after each cell that has run, with its index among all cells. */
  onCell?: (cell: CodeCell, index: number) => void;
  /** Hears how far long work has come. By default that is shown on stderr. */
  onProgress?: (progress: Progress) => void;
}

/** A cell failed. The message names it and gives its error. */
export class CellError extends Error {
  override name = "CellError";

  constructor(
    /** The notebook with the outputs made up to the failure. */
    readonly notebook: Notebook,
    readonly index: number,
    readonly output: ErrorOutput,
  ) {
    super(`${describeCell(notebook.cells[index], index)} failed:\n${output.traceback.join("\n")}`);
  }
}

/** Such as "cell 4 (const run = await simulate(…)". Cells of every kind count, from 1. */
export function describeCell(cell: Cell, index: number): string {
  const first = [...cell.source.trim().split("\n", 1)[0].trim()];
  return `cell ${index + 1} (${first.length > 50 ? `${first.slice(0, 49).join("")}…` : first.join("")})`;
}

/** How long an interrupted cell has to stop before its kernel is ended. */
const GRACE_MS = 3000;
/** Where other programs note when a cell ran. */
const TIMING_KEYS = ["execution", "ExecuteTime", "papermill"];

/**
 * Runs a notebook from the top in a new kernel, and returns a copy with the new outputs. Throws a
 * CellError if a cell fails, unless it is tagged `raises-exception`.
 */
export async function executeNotebook(input: Notebook, options: ExecuteOptions): Promise<Notebook> {
  const { cwd, parameters = {}, signal, onCell, onProgress = terminalProgress() } = options;
  checkLanguage(input);
  if (!statSync(cwd, { throwIfNoEntry: false })?.isDirectory()) {
    throw new UsageError(`There is no folder ${cwd} to run the notebook in.`);
  }
  signal?.throwIfAborted();
  const kernel = new KernelClient(options);
  let patience = 0;
  try {
    let notebook = structuredClone(input);
    if (Object.keys(parameters).length > 0) {
      notebook = (await import("./parameters.js")).injectParameters(notebook, parameters);
    }
    const runnable = (cell: Cell): cell is CodeCell =>
      cell.cell_type === "code" && !hasTag(cell, "skip-execution");
    notebook.cells = notebook.cells.map((cell) => (runnable(cell) ? cleared(cell) : cell));
    const { language_info } = (await kernel.ready).content;
    signal?.throwIfAborted();
    const record = { ...notebook.metadata["horizon-lab"], version, sources: [] as Source[] };
    Object.assign(notebook.metadata, {
      kernelspec: { ...KERNELSPEC },
      language_info,
      "horizon-lab": record,
    });

    for (const [index, cell] of notebook.cells.entries()) {
      if (!runnable(cell) || !cell.source.trim()) continue;
      const { sources, error, isFatal } = await runCell(kernel, cell, { ...options, onProgress });
      record.sources = distinct([...record.sources, ...sources]);
      onCell?.(cell, index);
      patience = isFatal ? 0 : 1000;
      if (error && (isFatal || !hasTag(cell, "raises-exception"))) {
        throw new CellError(notebook, index, error);
      }
    }
    return notebook;
  } finally {
    await kernel.close(patience);
  }
}

function checkLanguage({ metadata }: Notebook): void {
  const language = isRecord(metadata.kernelspec) ? metadata.kernelspec.language : undefined;
  if (typeof language === "string" && !/^(type|java)script$/i.test(language)) {
    throw new UsageError(`This notebook is in ${language}, and horizon-lab runs only TypeScript.`);
  }
}

function cleared(cell: CodeCell): CodeCell {
  const kept = Object.entries(cell.metadata).filter(([key]) => !TIMING_KEYS.includes(key));
  return { ...cell, metadata: Object.fromEntries(kept), outputs: [], execution_count: null };
}

function distinct(sources: Source[]): Source[] {
  const order = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);
  return [...new Map(sources.map((source) => [JSON.stringify(source), source])).values()].sort(
    (a, b) => order(a.model, b.model) || order(a.fingerprint, b.fingerprint) || a.seed - b.seed,
  );
}

function errorOutput(ename: string, evalue: string): ErrorOutput {
  return { output_type: "error", ename, evalue, traceback: [`${ename}: ${evalue}`] };
}

/** Fills in the cell's outputs. A fatal error is one that is not the cell's own. */
async function runCell(
  kernel: KernelClient,
  cell: CodeCell,
  { timeout = Infinity, signal, onProgress }: ExecuteOptions,
): Promise<{ sources: Source[]; error?: ErrorOutput; isFatal: boolean }> {
  let fatal: ErrorOutput | undefined;
  const timers: NodeJS.Timeout[] = [];
  const stop = (ename: string, evalue: string): void => {
    if (fatal) return;
    fatal = errorOutput(ename, evalue);
    kernel.interrupt();
    timers.push(setTimeout(() => kernel.close(0), GRACE_MS));
  };
  const onAbort = (): void => stop("Interrupted", "The run was stopped.");
  signal?.addEventListener("abort", onAbort);
  // Timers overflow at 24 days.
  if (timeout < 2e6) {
    const message = `The cell took longer than its limit of ${timeout} s.`;
    timers.push(setTimeout(() => stop("Timeout", message), 1000 * timeout));
  }

  const collect = ({ header, metadata, content }: Message): void => {
    const type = header.msg_type;
    const { progress } = (metadata["horizon-lab"] ?? {}) as { progress?: Progress };
    // JSON has no NaN.
    if (progress) onProgress?.({ ...progress, remaining: progress.remaining ?? NaN });
    else if (type === "execute_input") cell.execution_count = content.execution_count as number;
    else if (type === "clear_output") cell.outputs = [];
    else addOutput(cell.outputs, { output_type: type, ...content } as Output);
  };

  let sources: Source[] = [];
  try {
    if (signal?.aborted) fatal = errorOutput("Interrupted", "The run was stopped.");
    else {
      const request = {
        code: cell.source,
        silent: false,
        allow_stdin: false,
        stop_on_error: false,
      };
      const reply = await kernel.request("execute_request", request, collect);
      sources = (reply.metadata["horizon-lab"] as { sources: Source[] } | undefined)?.sources ?? [];
    }
  } catch (error) {
    if (!(error instanceof KernelDied)) throw error;
    fatal ??= errorOutput(error.name, error.message);
  } finally {
    timers.forEach(clearTimeout);
    signal?.removeEventListener("abort", onAbort);
  }
  if (fatal) cell.outputs = [...cell.outputs.filter((o) => o.output_type !== "error"), fatal];
  const error = cell.outputs.find((output) => output.output_type === "error");
  return { sources, error, isFatal: fatal !== undefined };
}
