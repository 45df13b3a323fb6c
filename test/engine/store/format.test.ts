import assert from "node:assert/strict";
import fc from "fast-check";
import { fileName, formatFile, parseFile } from "#dist/engine/store/format.js";

const KEY = "0123456789abcdef0123";
const number = fc.double().map((x) => x + 0);
const moments = fc.tuple(number, number);
const plain = { noNullPrototype: true };
const files = fc
  .tuple(
    fc.dictionary(fc.string(), fc.oneof(number, fc.boolean(), fc.array(number)), plain),
    fc.array(fc.dictionary(fc.string({ unit: "grapheme" }), moments, plain), {
      minLength: 1,
      maxLength: 5,
    }),
  )
  .map(([params, summaries]) => {
    const header = { model: "m", fingerprint: "f", params, series: false };
    const blocks = summaries.map((summary, first) => ({ first, trials: 1, summary }));
    const text = formatFile(KEY, header, blocks.toReversed());
    return { header, blocks, text, name: fileName(KEY, text) };
  });

describe("a result file", () => {
  it("gives back any names and any doubles, in the order of the trials", () => {
    const property = fc.property(files, ({ header, blocks, text, name }) => {
      assert.deepEqual(parseFile("path", name, text), { header, blocks });
    });
    fc.assert(property, { seed: 3 });
  });

  it("is known to be damaged after any edit, and yields only true blocks", () => {
    const property = fc.property(
      files,
      fc.nat(),
      fc.nat(40),
      fc.string({ maxLength: 2 }),
      (file, at, cut, put) => {
        // An edit of the version's digits makes a newer format, which is refused instead.
        const start = 30 + (at % (file.text.length - 30));
        const edited = file.text.slice(0, start) + put + file.text.slice(start + cut);
        fc.pre(edited !== file.text);
        const { damage, blocks } = parseFile("path", file.name, edited);
        assert.ok(damage);
        for (const block of blocks) assert.deepEqual(block, file.blocks[block.first]);
      },
    );
    fc.assert(property, { seed: 4, numRuns: 300 });
  });

  it("is not valid under another point's name", () => {
    const [{ text }] = fc.sample(files, { seed: 5, numRuns: 1 });
    assert.deepEqual(parseFile("path", fileName("f".repeat(20), text), text).blocks, []);
  });
});
