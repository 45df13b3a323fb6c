// Loads the blocks that the store has, computes the rest, and stores them.
import { join } from "node:path";
import { type Block, planBlocks, type Span, spanId } from "./block.js";
import { UsageError } from "./errors.js";
import { identify, type ModelRef } from "./fingerprint.js";
import type { Model } from "./model.js";
import { type RunOptions, warner, workerCount } from "./options.js";
import type { Point } from "./point.js";
import { inPool, type Piece } from "./pool.js";
import { schedule } from "./schedule.js";
import { session } from "./session.js";
import type { Header } from "./store/format.js";
import { storeFolders } from "./store/location.js";
import { Shelf } from "./store/shelf.js";

/** A point with its blocks, in the order of their trials. */
export interface Result {
  point: Point;
  fingerprint: string;
  blocks: Block[];
}

/** The work on one key. Points that differ only in their number of trials share one. */
interface Entry {
  header: Header;
  blocks: Map<string, Block>;
  /** The blocks that belong in the store that is written: all but those read from another. */
  own: Block[];
  missing: Map<string, Piece>;
}

export async function produce(
  model: Model,
  points: Point[],
  options: RunOptions,
): Promise<Result[]> {
  if (inPool) {
    throw new UsageError(
      "The workers load the file that defines a model, so that file cannot also run simulations. " +
        "Move defineModel to a module of its own, and import it.",
    );
  }
  const signals = [options.signal, session.signal].filter((signal) => signal !== undefined);
  const ref = await identify(model);
  const shelves = (options.cache === false ? [] : storeFolders(options.store)).map(
    (folder, i) => new Shelf(join(folder, ref.name, ref.fingerprint), i === 0, warner(options)),
  );

  const entries = new Map<string, Entry>();
  const plans = points.map((point) => {
    const entry = entries.get(point.key) ?? load(ref, point, shelves);
    entries.set(point.key, entry);
    const spans = planBlocks(model, point);
    noteMissing(entry, point, spans, model.cost(point.params));
    return { point, entry, spans };
  });

  const pieces = costliestFirst([...entries.values()]);
  if (pieces.length > 0 || signals.some(({ aborted }) => aborted)) {
    await schedule(pieces, {
      model: ref,
      label: points.length === 1 ? model.name : `${model.name}, ${points.length} points`,
      workers: workerCount(options),
      signals,
      onProgress: options.onProgress ?? session.onProgress,
      onBlocks: (done, blocks) => keep(done, blocks, entries, shelves[0]),
    });
  }

  const { fingerprint } = ref;
  for (const seed of new Set(points.map(({ params }) => params.seed as number))) {
    session.onResult?.({ model: model.name, fingerprint, seed });
  }
  return plans.map(({ point, entry, spans }) => ({
    point,
    fingerprint,
    blocks: spans.map((span) => entry.blocks.get(spanId(span)) as Block),
  }));
}

function load({ name, fingerprint }: ModelRef, point: Point, shelves: Shelf[]): Entry {
  const params = Object.fromEntries(
    Object.entries(point.params).filter(([key]) => key !== "trials"),
  );
  const found = shelves.map((shelf) => shelf.read(point.key).blocks);
  return {
    header: { model: name, fingerprint, params, series: point.series },
    blocks: new Map(found.flat().map((block) => [spanId(block), block])),
    own: found[0] ?? [],
    missing: new Map(),
  };
}

function noteMissing(entry: Entry, point: Point, spans: Span[], secondsPerTrial: number): void {
  for (const span of spans) {
    if (entry.blocks.has(spanId(span))) continue;
    entry.missing.set(spanId(span), { point, span, seconds: secondsPerTrial * span.trials });
  }
}

/** Cheap work comes last, where it fills the gaps, so that all threads finish together. */
function costliestFirst(entries: Entry[]): Piece[] {
  return entries
    .map(({ missing }) => [...missing.values()].sort((a, b) => b.seconds - a.seconds))
    .filter((pieces) => pieces.length > 0)
    .sort((a, b) => b[0].seconds - a[0].seconds)
    .flat();
}

function keep(pieces: Piece[], blocks: Block[], entries: Map<string, Entry>, shelf?: Shelf): void {
  const byKey = new Map<string, Block[]>(pieces.map(({ point }) => [point.key, []]));
  pieces.forEach(({ point }, i) => byKey.get(point.key)?.push(blocks[i]));
  for (const [key, fresh] of byKey) {
    const entry = entries.get(key) as Entry;
    for (const block of fresh) {
      entry.blocks.set(spanId(block), block);
      entry.missing.delete(spanId(block));
      entry.own.push(block);
    }
    if (entry.missing.size > 0) shelf?.add(key, entry.header, fresh);
    else shelf?.replace(key, entry.header, entry.own);
  }
}
