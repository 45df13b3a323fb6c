import { basename } from "node:path";

const TYPED_ARRAY =
  /\b((?:Big)?(?:Int|Uint|Float)\d+(?:Clamped)?Array|DataView|Buffer)<(?:(?:Shared)?ArrayBuffer(?:Like)?(?: \| )?)+>/g;

/** Node 20 has these, but the compiler's library does not. */
const NEWER_GLOBALS = `
interface ReadonlyArray<T> {
  toSorted(compare?: (a: T, b: T) => number): T[];
  toReversed(): T[];
  toSpliced(start: number, deleteCount?: number, ...items: T[]): T[];
  with(index: number, value: T): T[];
}
interface Array<T> extends Pick<ReadonlyArray<T>, "toSorted" | "toReversed" | "toSpliced" | "with"> {}
declare var crypto: import("node:crypto").webcrypto.Crypto;
type NoInfer<T> = [T][T extends any ? 0 : never];
`;

const DOC_COMMENT = /^ *\/\*\*\r?\n[^]*?\*\//gm;

/** Node's types hold its whole manual, and parsing that would be a third of the kernel's start. */
function firstParagraph(comment: string): string {
  const end = comment.search(/\n *\*(\r?\n| @| ```)/);
  return end < 0 ? comment : `${comment.slice(0, end)} */`;
}

/** Adapts a declaration file to tslab's compiler, which makes `any` of what it cannot read. */
export function adaptDeclarations(path: string, text: string): string {
  if (basename(path) === "lib.dom.d.ts") {
    // The rest would pass off `name`, `length` and `window` as defined, and is slow to read.
    const webAssembly = /^declare namespace WebAssembly \{[^]*?^\}/m.exec(text)?.[0];
    return `${webAssembly}\ntype BufferSource = ArrayBufferView | ArrayBuffer;${NEWER_GLOBALS}`;
  }
  if (path.includes("/@types/node/")) return text.replace(DOC_COMMENT, firstParagraph);
  const adapted = text.replace(TYPED_ARRAY, "$1");
  // Without a closing `export {}` every type in the file has a name that later cells can use.
  return /^export (?!\{\})/m.test(adapted) ? adapted.replace(/^export \{\};\s*$/m, "") : adapted;
}
