import { randomBytes } from "node:crypto";
import {
  closeSync,
  fchmodSync,
  fsyncSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";

/**
 * Replaces a file in one step, so that no reader sees it half-written. `durable` also waits for the
 * disk, which only matters for a file that has no checksum and cannot be recomputed.
 */
export function writeAtomically(path: string, text: string, durable = true): void {
  const draft = join(dirname(path), `.${basename(path)}.${randomBytes(6).toString("hex")}.tmp`);
  const file = openSync(draft, "wx");
  try {
    try {
      // A private file stays private.
      const old = statSync(path, { throwIfNoEntry: false });
      if (old) fchmodSync(file, old.mode);
      writeFileSync(file, text);
      if (durable) fsyncSync(file);
    } finally {
      closeSync(file);
    }
    renameSync(draft, path);
  } catch (error) {
    rmSync(draft, { force: true });
    throw error;
  }
}
