import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { cli, folderWith } from "../notebook/helpers.js";

describe("horizon-lab kernel install", () => {
  it("writes a kernelspec under the prefix, or else in the user's data folder", async () => {
    const cwd = folderWith();
    const env = { JUPYTER_DATA_DIR: join(cwd, "data") };
    await cli(cwd, ["kernel", "install", "--prefix", "env"], env);
    const spec = readFileSync(
      join(cwd, "env/share/jupyter/kernels/horizon-lab/kernel.json"),
      "utf8",
    );
    const { argv, language } = JSON.parse(spec);
    assert.deepEqual(
      [argv[0], existsSync(argv[1]), argv[2], language],
      [process.execPath, true, "{connection_file}", "typescript"],
    );
    assert.ok(!existsSync(env.JUPYTER_DATA_DIR));
    await cli(cwd, ["kernel", "install"], env);
    assert.equal(readFileSync(join(cwd, "data/kernels/horizon-lab/kernel.json"), "utf8"), spec);
  });

  it("says where it could not write", async () => {
    const { status, stderr } = await cli(folderWith({ file: "" }), [
      "kernel",
      "install",
      "--prefix",
      "file",
    ]);
    assert.equal(status, 1);
    assert.match(stderr, /Cannot write .*file.*--prefix/);
  });
});
