// One folder of results: those of one model under one fingerprint.
//
// Files never change. A writer adds a file, and removes others only once their blocks are in it, so
// processes can share a folder without locks, and lose nothing when they are killed.
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { writeAtomically } from "../atomic-write.js";
import type { Block } from "../block.js";
import { type Contents, fileName, formatFile, type Header, keyOf, parseFile } from "./format.js";

/** The names in a folder; none if there is no such folder. */
export function list(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch (error) {
    if (isMissing(error)) return [];
    throw error;
  }
}

function isMissing(error: unknown): boolean {
  return ["ENOENT", "ENOTDIR"].includes((error as NodeJS.ErrnoException).code ?? "");
}

function append(lists: Map<string, string[]>, key: string, name: string): void {
  const names = lists.get(key);
  if (names) names.push(name);
  else lists.set(key, [name]);
}

export class Shelf {
  /** File names by key, by subfolder. Each subfolder is listed once, however many points are read. */
  private readonly listings = new Map<string, Map<string, string[]>>();
  /** The files whose blocks the caller has, by key. */
  private readonly held = new Map<string, string[]>();

  constructor(
    private readonly folder: string,
    private writable: boolean,
    private readonly warn: (message: string) => void,
  ) {}

  keys(): string[] {
    return list(this.folder).flatMap((prefix) => [...this.listing(prefix).keys()]);
  }

  /** Every intact block of a point. */
  read(key: string, retries = 3): Contents {
    const all: Contents = { blocks: [] };
    for (const name of this.listing(key).get(key) ?? []) {
      const path = join(this.subfolder(key), name);
      let text: string;
      try {
        text = readFileSync(path, "utf8");
      } catch (error) {
        if (!isMissing(error)) throw error;
        if (retries === 0) continue;
        // Another process has merged this file into a new one.
        this.listings.delete(this.subfolder(key));
        return this.read(key, retries - 1);
      }
      const contents = parseFile(path, name, text);
      if (contents.damage) this.setAside(key, path, contents);
      else this.hold(key, name);
      all.header ??= contents.header;
      all.blocks = all.blocks.concat(contents.blocks);
    }
    return all;
  }

  add(key: string, header: Header, blocks: Block[]): void {
    this.change(() => this.hold(key, this.write(key, header, blocks)));
  }

  /** Puts a point into one file. `blocks` must include all that were read from here or added. */
  replace(key: string, header: Header, blocks: Block[]): void {
    this.change(() => {
      const kept = this.write(key, header, blocks);
      for (const name of this.held.get(key) ?? []) {
        if (name !== kept) rmSync(join(this.subfolder(key), name), { force: true });
      }
      this.held.set(key, [kept]);
    });
  }

  private write(key: string, header: Header, blocks: Block[]): string {
    const text = formatFile(key, header, blocks);
    const name = fileName(key, text);
    mkdirSync(this.subfolder(key), { recursive: true });
    writeAtomically(join(this.subfolder(key), name), text, false);
    return name;
  }

  private setAside(key: string, path: string, { header, blocks, damage }: Contents): void {
    this.change(() => {
      renameSync(path, `${path}.damaged`);
      if (header && blocks.length > 0) this.hold(key, this.write(key, header, blocks));
    });
    const fate = this.writable ? " It is set aside as .damaged." : "";
    this.warn(`damaged result: in ${path}, ${damage}.${fate} Only its intact blocks are used.`);
  }

  /** A store that cannot be written must not cost the caller the result. */
  private change(action: () => void): void {
    if (!this.writable) return;
    try {
      action();
    } catch (error) {
      this.writable = false;
      this.warn(
        `not stored: cannot write to ${this.folder} (${(error as Error).message}). The result is ` +
          "still returned. Free some space, or choose another store.",
      );
    }
  }

  private hold(key: string, name: string): void {
    append(this.held, key, name);
  }

  private subfolder(key: string): string {
    return join(this.folder, key.slice(0, 2));
  }

  private listing(prefix: string): Map<string, string[]> {
    const folder = this.subfolder(prefix);
    const known = this.listings.get(folder);
    if (known) return known;
    const listing = new Map<string, string[]>();
    for (const name of list(folder)) {
      const key = keyOf(name);
      if (key) append(listing, key, name);
    }
    this.listings.set(folder, listing);
    return listing;
  }
}
