// Loads the blocks that the store has, and has the pool or a cluster compute the rest.
import { UsageError } from "./errors.js";
import { identify, type ModelRef } from "./fingerprint.js";
import { Ledger, type Result } from "./ledger.js";
import type { Model } from "./model.js";
import { type RunOptions, warner, workerCount } from "./options.js";
import type { Point } from "./point.js";
import { inPool } from "./pool.js";
import type { Watch } from "./progress.js";
import { schedule } from "./schedule.js";
import { session } from "./session.js";
import { storeFolders } from "./store/location.js";

/** A call whose points have been looked up in the store. */
export interface Order extends Watch {
  model: ModelRef;
  points: Point[];
  ledger: Ledger;
  /** To be called once the ledger misses nothing. */
  results(): Result[];
}

export async function placeOrder(
  model: Model,
  points: Point[],
  options: RunOptions,
): Promise<Order> {
  if (inPool) {
    throw new UsageError(
      "The workers load the file that defines a model, so that file cannot also run simulations. " +
        "Move defineModel to a module of its own, and import it.",
    );
  }
  const signals = [options.signal, session.signal].filter((signal) => signal !== undefined);
  const ref = await identify(model);
  const stores = options.cache === false ? [] : storeFolders(options.store);
  const ledger = new Ledger(ref, stores, warner(options));
  const results = points.map((point) => ledger.wantPoint(model, point));
  return {
    model: ref,
    points,
    ledger,
    label: points.length === 1 ? model.name : `${model.name}, ${points.length} points`,
    signals,
    onProgress: options.onProgress ?? session.onProgress,
    results() {
      for (const seed of new Set(points.map(({ params }) => params.seed as number))) {
        session.onResult?.({ model: model.name, fingerprint: ref.fingerprint, seed });
      }
      return results.map((result) => result());
    },
  };
}

export async function produce(
  model: Model,
  points: Point[],
  options: RunOptions,
): Promise<Result[]> {
  return complete(await placeOrder(model, points, options), options);
}

/** Computes whatever an order still misses. */
export async function complete(order: Order, options: RunOptions): Promise<Result[]> {
  const pieces = order.ledger.missing();
  if (pieces.length > 0 || order.signals.some(({ aborted }) => aborted)) {
    const onBlocks = order.ledger.keep.bind(order.ledger);
    await schedule(pieces, { ...order, workers: workerCount(options), onBlocks });
  }
  return order.results();
}
