import { epoch } from "./interrupts.js";
import { cellUrl, importModule } from "./modules.js";

type Evaluate = (code: string) => unknown;

/**
 * What a rewritten cell calls. After an interrupt, a function that was waiting never goes on:
 * an exception could be caught, and the work would continue unseen. None of it adds a tick to an
 * `await`, so promises settle in the order in which they would in a script.
 */
export class Runtime {
  /** Whether the last cell was interrupted, and no other has begun. */
  static halted = false;
  /** The epoch in which the last cell began. A wait that starts just after an interrupt must stop too. */
  static began = 0;

  /** Evaluates code where the cell's variables are in scope. */
  evaluate: Evaluate | undefined;
  /** The names whose declarations have run. */
  readonly declared = new Set<string>();
  readonly import = importModule;
  readonly meta = { url: cellUrl(), dirname: process.cwd() };
  awaited: unknown;

  constructor(readonly modules: unknown[]) {}

  enter(evaluate: Evaluate): void {
    this.evaluate = evaluate;
  }

  reached(names: string[]): void {
    for (const name of names) this.declared.add(name);
  }

  rename(fn: object, name: string): object {
    return Object.defineProperty(fn, "name", { value: name });
  }

  get epoch(): number {
    return Runtime.began;
  }

  get never(): Promise<never> {
    return new Promise(() => {});
  }

  wait(value: unknown): unknown {
    if (!Runtime.halted) return value;
    Promise.resolve(value).catch(() => {});
    return this.never;
  }

  stopped(began: number, value: unknown): boolean {
    this.awaited = value;
    return began !== epoch();
  }

  /** The operand of a `for await`, whose loop stops at an interrupt. */
  each(iterable: Record<symbol, (() => AsyncIterator<unknown>) | undefined>): unknown {
    const { began } = Runtime;
    const key = iterable?.[Symbol.asyncIterator] ? Symbol.asyncIterator : Symbol.iterator;
    const iterator = iterable?.[key]?.();
    if (!iterator) return iterable;
    const stop = (): unknown => (key === Symbol.iterator ? { value: this.never } : this.never);
    const next = (): unknown => (began === epoch() ? iterator.next() : stop());
    return { [key]: () => ({ next, return: iterator.return?.bind(iterator) }) };
  }
}
