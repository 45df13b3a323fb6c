import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Gives a function from a name to a path in a folder that goes when the suite ends. */
export function scratch() {
  let folder;
  before(() => (folder = mkdtempSync(join(tmpdir(), "horizon-lab-"))));
  after(() => rmSync(folder, { recursive: true, force: true }));
  return (name, content?) => {
    const path = join(folder, name);
    if (content !== undefined) writeFileSync(path, content);
    return path;
  };
}
