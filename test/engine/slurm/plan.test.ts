import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { horizon, sweep } from "horizon-lab";
import { limitInSeconds } from "#dist/engine/slurm/options.js";
import { describeRound, planRound } from "#dist/engine/slurm/round.js";
import { cli } from "../../notebook/helpers.js";
import { filesIn, scratch } from "../support.js";

const pieces = (seconds) => seconds.map((s) => ({ seconds: s }));
const flag = (words, name) => words.find((word) => word.startsWith(`--${name}=`)).split("=")[1];

describe("planning a submission", () => {
  it("reads Slurm's ways to write a time", () => {
    const times = {
      5: 300,
      "5:30": 330,
      "1:00:05": 3605,
      "2-3": 183600,
      "1-0:30": 88200,
      "1-0:0:7": 86407,
      0: Infinity,
    };
    for (const [text, seconds] of Object.entries(times))
      assert.equal(limitInSeconds(text), seconds);
  });

  it("gives every block to one task and every task one index below MaxArraySize", () => {
    const costs = fc.array(fc.integer({ min: 1, max: 900 }), { minLength: 1, maxLength: 200 });
    const small = fc.integer({ min: 1, max: 4 });
    const property = fc.property(costs, small, small, (seconds, cpus, size) => {
      const all = pieces(seconds);
      const { tasks, arrays } = planRound("n", "/f", all, { cpus }, size);
      assert.deepEqual(tasks.flat(), all);
      const indices = arrays.flatMap((words) => {
        const length = Number(flag(words, "array").slice(2)) + 1;
        assert.ok(length <= size);
        return Array.from({ length }, (_, i) => Number(words.at(-1)) + i);
      });
      assert.deepEqual(indices, [...tasks.keys()]);
      for (const task of tasks) {
        const work = task.reduce((sum, piece) => sum + piece.seconds, 0);
        assert.ok(task.length === 1 || work <= 600 * cpus);
        assert.ok(60 * flag(arrays[0], "time") > (3 * work) / cpus);
      }
    });
    fc.assert(property, { seed: 8 });
  });

  it("fills only half of a short time limit", () => {
    const { tasks } = planRound("n", "/f", pieces(Array(8).fill(30)), { time: "2" }, 1001);
    assert.equal(tasks.length, 4);
  });

  it("prints a command that a shell reads back word for word", () => {
    const round = planRound("n", `/a b/it's "$(x)" *`, pieces([7200]), { account: "a;b" }, 1001);
    const text = describeRound(round);
    assert.match(text, /Estimated core-hours: 2\./);
    const command = text
      .split("\n")
      .at(-1)
      .replace(/^sbatch/, "printf '%s\\n'");
    assert.deepEqual(
      execFileSync("sh", ["-c", command], { encoding: "utf8" }).trimEnd().split("\n"),
      round.arrays[0],
    );
  });

  it("makes a dry run without a cluster, and writes nothing", async () => {
    const cwd = scratch();
    const words =
      "sweep horizon L=1e4 NV=10 delta=1,10 steps=1e6 trials=1024 --slurm --dry-run --memory 1G".split(
        " ",
      );
    const { status, stdout } = await cli(cwd, words, { PATH: "" });
    assert.equal(status, 0);
    assert.match(
      stdout,
      /Missing blocks: 512\. Tasks: 52\. Estimated core-hours: 8\.[^]*#!\/bin\/sh[^]*--mem=1G/,
    );
    assert.deepEqual(filesIn(cwd), []);
    assert.match(
      (await cli(cwd, words.slice(0, -3), { PATH: "" })).stderr,
      /scontrol is not on the PATH/,
    );
  });

  for (const [options, message] of [
    [{ slurm: { partiton: "a" } }, /Did you mean partition/],
    [{ slurm: { time: "2h" } }, /time must be written as minutes/],
    [{ slurm: { memory: 2 } }, /memory must be text/],
    [{ slurm: { cpus: 0 } }, /cpus must be/],
    [{ slurm: { sbatch: ["script.sh"] } }, /long options .* 'script.sh'/],
    [{ slurm: { sbatch: ["--array=1"] } }, /cannot take --array/],
    [{ slurm: "yes" }, /slurm.* must be an object/],
    [{ slurm: true, cache: false }, /needs the cache/],
  ]) {
    it(`refuses ${JSON.stringify(options)}`, () =>
      assert.rejects(sweep(horizon, {}, options), { name: "UsageError", message }));
  }
});
