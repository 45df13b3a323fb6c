import { readFileSync } from "node:fs";

const PAGE = 65536;

/** A model's WebAssembly module, with the memory that it works in. */
export interface Wasm<Exports> {
  exports: Exports;
  /** Grows the memory to at least `bytes` and returns it. Earlier views of it may then be stale. */
  reserve(bytes: number): ArrayBuffer;
}

/** Returns a function that instantiates the module on first use, once per thread. */
export function lazyWasm<Exports>(file: URL): () => Wasm<Exports> {
  let wasm: Wasm<Exports> | undefined;
  return () => (wasm ??= instantiate(file));
}

function instantiate<Exports>(file: URL): Wasm<Exports> {
  const memory = new WebAssembly.Memory({ initial: 2 });
  const abort = (): never => {
    throw new Error(`The WebAssembly module ${file.pathname} aborted.`);
  };
  const module = new WebAssembly.Module(readFileSync(file));
  return {
    exports: new WebAssembly.Instance(module, { env: { memory, abort } }).exports as Exports,
    reserve(bytes) {
      const missing = bytes - memory.buffer.byteLength;
      if (missing > 0) memory.grow(Math.ceil(missing / PAGE));
      return memory.buffer;
    },
  };
}
