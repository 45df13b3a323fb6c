import { Console } from "node:console";
import { StringDecoder } from "node:string_decoder";
import { setImmediate } from "node:timers/promises";
import { inspect } from "node:util";
import { setDisplayHandler } from "../../display/display.js";
import { toMimeBundle } from "../../display/mime.js";
import { session } from "../../engine/session.js";
import type { MimeBundle, Source } from "../format.js";
import { CellFailure } from "./cell-failure.js";
import { CellOutput, type Publish } from "./cell-output.js";
import { epoch, interrupt, onInterrupt } from "./interrupts.js";
import { Runtime } from "./runtime.js";
import { Scope } from "./scope.js";
import { describeError, type ErrorContent } from "./traceback.js";

export interface Execution {
  error?: ErrorContent;
  /** The results that the cell used. */
  sources: Source[];
}

/** Runs cells one at a time, and takes over the process's output to send it to the latest one. */
export class Executor {
  readonly scope = new Scope();
  private output = new CellOutput(() => {});
  private fail: ((error: unknown) => void) | undefined;

  constructor() {
    for (const name of ["stdout", "stderr"] as const) this.redirect(name);
    globalThis.console = new Console({
      stdout: process.stdout,
      stderr: process.stderr,
      colorMode: false,
    });
    setDisplayHandler((data) => this.output.show("display_data", { data, metadata: {} }));
    process.on("uncaughtException", (error) => this.uncaught(error));
    process.on("unhandledRejection", (error) => this.uncaught(error));
  }

  async execute(source: string, count: number, publish: Publish): Promise<Execution> {
    const output = (this.output = new CellOutput(publish));
    const sources = new Map<string, Source>();
    const controller = new AbortController();
    session.signal = controller.signal;
    session.onProgress = (progress) => output.progress(progress);
    session.onResult = ({ model, fingerprint, seed }) => {
      sources.set(JSON.stringify([model, fingerprint, seed]), { model, fingerprint, seed });
    };

    const began = epoch();
    const stop = new Promise<never>((_, reject) => (this.fail = reject));
    stop.catch(() => {});
    Runtime.halted = false;
    const unsubscribe = onInterrupt(() => {
      if (epoch() === began) return;
      Runtime.halted = true;
      this.fail?.(new CellFailure("Interrupted", "The cell was stopped before it ended."));
      controller.abort();
    });

    let error: ErrorContent | undefined;
    let data: MimeBundle | undefined;
    try {
      const [value] = (await this.scope.run(source, `In [${count}]`, stop)) ?? [];
      // One turn of the event loop brings out the promises that the cell left rejected.
      await Promise.race([stop, setImmediate()]);
      if (value !== undefined)
        data = toMimeBundle(value) ?? { "text/plain": inspect(value, { depth: 4 }) };
    } catch (thrown) {
      error = describeError(thrown);
    }
    unsubscribe();
    this.fail = undefined;
    output.end();
    if (data) output.show("execute_result", { data, metadata: {}, execution_count: count });
    if (error) output.show("error", error);
    return { error, sources: [...sources.values()] };
  }

  /** What would end a script ends the running cell. */
  private uncaught(error: unknown): void {
    if (session.signal?.aborted && error === session.signal.reason) return;
    if (!this.fail) {
      return this.output.stream(
        "stderr",
        `Uncaught ${describeError(error).traceback.join("\n")}\n`,
      );
    }
    this.fail(error);
    interrupt();
  }

  private redirect(name: "stdout" | "stderr"): void {
    const decoder = new StringDecoder();
    process[name].isTTY = false;
    process[name].write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
      this.output.stream(
        name,
        typeof chunk === "string" ? chunk : decoder.write(Buffer.from(chunk)),
      );
      const done = rest.at(-1);
      if (typeof done === "function") process.nextTick(done);
      return true;
    };
  }
}
