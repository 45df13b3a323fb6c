import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { cli, code, folderWith, notebook } from "../notebook/helpers.js";

const printing = (source, text) => ({
  ...code(source),
  outputs: [{ output_type: "stream", name: "stdout", text }],
});

describe("horizon-lab verify", () => {
  const good = notebook(printing("console.log(1 + 1)", "2\n"));

  it("checks the workspace's notebooks, names each difference, and changes no file", async () => {
    const bad = notebook(printing("console.log(2 + 2)", "5\n"), "throw new Error('no')");
    const root = folderWith({
      "package.json": {},
      "notebooks/1.ipynb": bad,
      "notebooks/2.ipynb": good,
      "notebooks/.ipynb_checkpoints/3.ipynb": "",
    });
    const { status, stdout, stderr } = await cli(root, ["verify"]);
    assert.equal(
      stdout,
      `notebooks/1.ipynb: differs
  cell 1 (console.log(2 + 2)): output 1 (stdout) differs at line 1
    saved: "5"
    now:   "4"
  cell 2 (throw new Error('no')) failed:
  Error: no
    at In [2], line 1
      throw new Error('no')
notebooks/2.ipynb: same
`,
    );
    assert.match(stderr, /1 of 2 differed/);
    assert.equal(status, 1);
    assert.equal(readFileSync(join(root, "notebooks/1.ipynb"), "utf8"), JSON.stringify(bad));
  });

  it("exits 0 if all is the same, and 2 if there is nothing to check", async () => {
    const cwd = folderWith({ "n.ipynb": good });
    const calls = [["n.ipynb"], [], ["n.ipynb", "none.ipynb"]];
    const results = await Promise.all(calls.map((args) => cli(cwd, ["verify", ...args])));
    assert.deepEqual(
      results.map(({ status, stdout }) => [status, stdout]),
      [
        [0, "n.ipynb: same\n"],
        [2, ""],
        [2, ""],
      ],
    );
    assert.match(results[1].stderr, /no notebooks in/);
  });
});
