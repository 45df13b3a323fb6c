// What `npm start` does. It changes no notebook and no published result.
import { randomInt } from "node:crypto";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { terminalProgress } from "../display/progress.js";
import type { Model } from "../engine/model.js";
import { packageRoot, workspaceRoot } from "../engine/paths.js";
import { audit, auditReport } from "../engine/store/audit.js";
import { publishedStore } from "../engine/store/location.js";
import { list } from "../engine/store/shelf.js";
import { claimsOf } from "./claims.js";
import { claimsReport } from "./claims-report.js";
import { executeNotebook } from "./execute.js";
import { buildSite, type SiteNotebook } from "./export/site.js";
import { hasTag, type Notebook, readNotebook } from "./format.js";
import { findNotebooks } from "./verify.js";

export interface ReproduceOptions {
  fresh: boolean;
  scale: "quick" | "paper";
  signal: AbortSignal;
}

/** About how many seconds of one core go into recomputing stored blocks, shared among the models. */
const AUDIT_SECONDS = 18;

export async function reproduce(
  models: readonly Model[],
  options: ReproduceOptions,
): Promise<void> {
  const { fresh, scale } = options;
  const workspace = workspaceRoot();
  // A project that has merely installed horizon-lab gets the package's notebooks.
  const source = existsSync(join(workspace, "notebooks")) ? workspace : packageRoot;
  if (!fresh && scale === "paper") {
    const store = publishedStore(source);
    const stored = models.filter((model) => list(join(store, model.name)).length > 0);
    for (const model of stored)
      await confirmStored(model, store, AUDIT_SECONDS / stored.length, options.signal);
  }

  const executed = await withStore(fresh, async (env) => {
    const done: SiteNotebook[] = [];
    for (const path of findNotebooks([join(source, "notebooks")])) {
      done.push(await execute(path, env, options));
    }
    return done;
  });

  const claims = executed.flatMap(({ notebook }) => claimsOf(notebook));
  if (claims.length > 0) console.log(`\n${claimsReport(claims)}\n`);
  const folder = join(workspace, "site", scale === "quick" ? "quick" : "");
  const index = buildSite(executed, folder, { onWarning: console.warn });
  console.log(`The executed notebooks are in ${index}`);

  const surprises = claims.filter(({ verdict, expect }) => verdict !== expect);
  if (surprises.length === 0) return;
  if (scale === "quick") {
    // Small sizes have large errors and finite-size effects, so their verdicts decide nothing.
    console.log(
      `${surprises.length} verdicts are not those of paper scale, which the text describes.`,
    );
    return;
  }
  const lines = surprises.map(
    (one) => `  ${one.id}: ${one.verdict}, but the text says ${one.expect}`,
  );
  throw new Error(`The notebooks' text does not describe these verdicts:\n${lines.join("\n")}`);
}

async function confirmStored(
  model: Model,
  store: string,
  seconds: number,
  signal: AbortSignal,
): Promise<void> {
  // Another sample every time, so that repeated runs cover more.
  const sample = { seconds, seed: randomInt(2 ** 32) };
  const result = await audit(model, store, sample, { signal, onProgress: terminalProgress() });
  if (result.stored === 0 && result.problems.length === 0) {
    throw new Error(
      `The results in ${store} are from before ${model.name} last changed, so the notebooks would ` +
        "recompute them all. Use --fresh to do that, or --scale quick for small sizes.",
    );
  }
  console.log(auditReport(model, result));
}

/** A fresh run gets an empty store of its own, which its notebooks share. */
async function withStore<T>(
  fresh: boolean,
  work: (env: NodeJS.ProcessEnv) => Promise<T>,
): Promise<T> {
  if (!fresh) return work({});
  const store = mkdtempSync(join(tmpdir(), "horizon-lab-"));
  try {
    return await work({ HORIZON_LAB_STORE: store });
  } finally {
    rmSync(store, { recursive: true, force: true });
  }
}

function hasScale({ cells }: Notebook): boolean {
  return cells.some(
    (cell) => hasTag(cell, "parameters") && /\b(let|const) scale\b/.test(cell.source),
  );
}

async function execute(
  path: string,
  env: NodeJS.ProcessEnv,
  { scale, signal }: ReproduceOptions,
): Promise<SiteNotebook> {
  const [name, folder] = [basename(path), dirname(path)];
  const saved = readNotebook(path);
  const parameters = scale === "quick" && hasScale(saved) ? { scale } : undefined;
  console.error(`Executing ${name}`);
  try {
    const notebook = await executeNotebook(saved, { cwd: folder, env, parameters, signal });
    return { name, folder, notebook };
  } catch (cause) {
    throw new Error(`${name}: ${(cause as Error).message}`, { cause });
  }
}
