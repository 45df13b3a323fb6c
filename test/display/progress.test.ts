import assert from "node:assert/strict";
import { progressText, terminalProgress } from "#dist/display/progress.js";

const at = (fields) => ({
  job: 1,
  label: "ring",
  fraction: 0.29,
  elapsed: 2,
  remaining: 65,
  done: false,
  ...fields,
});

function written(terminal, reports) {
  const texts = [];
  const report = terminalProgress({ ...terminal, write: (text) => texts.push(text) });
  for (const fields of reports) report(at(fields));
  return texts;
}

describe("progress", () => {
  it("gives the label, the percent and the time left", () => {
    assert.equal(progressText(at({})), "ring: 29 %, about 1 min 5 s left");
    assert.equal(progressText(at({ fraction: 0.999, remaining: NaN })), "ring: 99 %");
    assert.equal(progressText(at({ remaining: 7190 })), "ring: 29 %, about 2 h 0 min left");
    assert.equal(progressText(at({ done: true })), "ring: stopped at 29 % after 2 s");
  });

  it("is silent about a job that takes under a second", () => {
    for (const isTTY of [true, false]) {
      assert.deepEqual(written({ isTTY }, [{ elapsed: 0.5 }, { elapsed: 0.9, done: true }]), []);
    }
  });

  it("writes an occasional line to a log", () => {
    const hour = Array.from({ length: 3600 }, (_, elapsed) => ({ elapsed }));
    const lines = written({}, [...hour, { elapsed: 3600, fraction: 1, done: true }]);
    assert.ok(lines.length > 10 && lines.length < 30);
    assert.equal(lines.at(-1), "ring: done in 1 h 0 min\n");
  });

  it("shares one line of a terminal among jobs, and clears it after the last", () => {
    const reports = [{}, { job: 2, fraction: 0.71 }, { done: true }, { job: 2, done: true }];
    const texts = written({ isTTY: true, columns: 60 }, reports);
    assert.match(texts[1], /█{10}░{10} 50 %.*2 jobs/);
    assert.match(texts[2], /71 %.*ring/);
    assert.equal(texts[3], "\r\x1b[K");
    assert.equal(written({ isTTY: true, columns: 10 }, [{}])[0], "\r█████░░░░\x1b[K");
  });
});
