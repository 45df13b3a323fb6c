import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { horizon, simulate } from "horizon-lab";
import { INDEX, quiet, userModel } from "./support.js";

const tiny = { L: 5, steps: 10, trials: 8 };
const endless = { L: 1000, steps: 1e12, trials: 8 };

describe("the pool", () => {
  it("lets a script end once it is idle", () => {
    const script = `import { horizon, simulate } from "${INDEX}";
      const run = await simulate(horizon, { L: 2, steps: 10 }, { cache: false });
      console.log(run.summary.u.value);`;
    const options = { encoding: "utf8", timeout: 50000 };
    assert.equal(
      execFileSync(process.execPath, ["--input-type=module", "-e", script], options),
      "0.5\n",
    );
  });

  it("stops a block that would never end, and stays usable", async () => {
    const stop = new AbortController();
    const onProgress = ({ fraction }) => fraction > 0 && stop.abort();
    await assert.rejects(
      simulate(horizon, endless, { ...quiet, signal: stop.signal, onProgress }),
      {
        name: "AbortError",
        message: /run it again to resume/,
      },
    );
    assert.ok((await simulate(horizon, tiny, quiet)).summary.u.value > 0);
  });

  it("stops a call that is still waiting for a thread, and no other", async () => {
    const [first, second] = [new AbortController(), new AbortController()];
    const start = ({ signal }, onProgress) =>
      simulate(horizon, endless, { ...quiet, workers: 1, signal, onProgress });
    let firstEnded = false;
    const running = start(first, () => {}).finally(() => (firstEnded = true));
    await assert.rejects(
      start(second, () => second.abort()),
      { name: "AbortError" },
    );
    assert.equal(firstEnded, false);
    first.abort();
    await assert.rejects(running, { name: "AbortError" });
  });

  it("does not start when the signal has fired already", () =>
    assert.rejects(simulate(horizon, endless, { ...quiet, signal: AbortSignal.abort() }), {
      name: "AbortError",
    }));

  it("reports progress inside a block, with the time left, and then the end", async () => {
    const model = await userModel(`
      for (let i = 1; i <= 8; i++) {
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
        context.progress(i / 8);
      }
      return { summary: { x: 1 } };`);
    const reports = [];
    await simulate(
      model,
      { trials: 1 },
      { ...quiet, onProgress: (report) => reports.push(report) },
    );
    const fractions = reports.map(({ fraction }) => fraction);
    assert.deepEqual(
      fractions,
      fractions.toSorted((a, b) => a - b),
    );
    assert.ok(reports.some(({ fraction, remaining }) => fraction < 1 && remaining > 0));
    assert.deepEqual(
      reports.filter(({ done }) => done).map(({ fraction }) => fraction),
      [1],
    );
  });

  it("uses as many threads as it is allowed, over all calls together", async () => {
    const model = await userModel(
      `Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 30);
       return { summary: { thread: threadId } };`,
      { head: 'import { threadId } from "node:worker_threads";' },
    );
    for (const workers of [1, 3]) {
      const calls = [1, 2, 3, 4, 5, 6].map((a) =>
        simulate(model, { a, trials: 1 }, { ...quiet, workers }),
      );
      const threads = new Set(
        (await Promise.all(calls)).map(({ summary }) => summary.thread.value),
      );
      assert.ok(threads.size <= workers && threads.size >= Math.min(workers, 2), `${threads.size}`);
    }
  });

  for (const [body, message] of [
    [
      'throw new RangeError("no such cell");',
      /The model mine failed in model.ts, line \d+. no such cell/,
    ],
    ["process.exit(3);", /The model mine failed. Its thread exited with code 3/],
  ]) {
    it(`reports a trial that does ${body}`, async () => {
      await assert.rejects(simulate(await userModel(body), {}, quiet), message);
      assert.ok((await simulate(horizon, tiny, quiet)).summary.u.value > 0);
    });
  }
});
