import { type Command, InvalidArgumentError } from "commander";
import { randomInt } from "node:crypto";
import type { Model } from "../engine/model.js";
import { storeFolders, TIMINGS } from "../engine/store/location.js";
import { builtInModels } from "../models/index.js";
import { findModel, withOptions } from "./model-call.js";

interface Flags {
  store?: string;
  json?: boolean;
  seconds: number;
  dryRun?: boolean;
}

export function store(program: Command): void {
  const parent = program.command("store").description("list, audit or prune stored results");
  const action = (name: string, description: string): Command =>
    parent
      .command(name)
      .description(description)
      .argument("[model...]", "names or files of models (default: the built-in ones)")
      .option("--store <folder>", "this store instead of the workspace's");

  action("list", "show what is stored for each model and fingerprint")
    .option("--json", "print the result as JSON")
    .action(listStore);
  action("audit", "check all checksums, and recompute a random sample of blocks")
    .option("--seconds <n>", "about how long the sample may take on one core", positive, 10)
    .action(auditStore);
  action("prune", "delete outdated results, damaged files and stale drafts, for good")
    .option("--dry-run", "only show what would be deleted")
    .action(pruneStore);
}

function positive(text: string): number {
  if (!(Number(text) > 0)) throw new InvalidArgumentError("Give a number of seconds above 0.");
  return Number(text);
}

async function modelsOf(words: string[]): Promise<{ model: Model; fingerprint: string }[]> {
  const { identify } = await import("../engine/fingerprint.js");
  const found = [];
  for (const word of words.length > 0 ? words : builtInModels.map(({ name }) => name)) {
    const model = await findModel(word);
    found.push({ model, fingerprint: (await identify(model)).fingerprint });
  }
  return found;
}

/** The present fingerprint for each folder that these models have in a store. */
async function foldersOf(words: string[]): Promise<Map<string, string>> {
  return new Map(
    (await modelsOf(words)).flatMap(({ model, fingerprint }) =>
      ["", TIMINGS].map((ending) => [model.name + ending, fingerprint] as const),
    ),
  );
}

async function listStore(words: string[], flags: Flags): Promise<void> {
  const { holdings } = await import("../engine/store/upkeep.js");
  const { formatTable } = await import("../tables/write.js");
  const known = await foldersOf(words);
  // Without its file, there is no telling which results of a user's model are the present ones.
  const status = (model: string, fingerprint: string): string =>
    !known.has(model) ? "unknown" : known.get(model) === fingerprint ? "current" : "outdated";
  const rows = storeFolders(flags.store)
    .flatMap((folder) => holdings(folder, console.warn).map((holding) => ({ ...holding, folder })))
    .filter(({ model }) => words.length === 0 || known.has(model))
    .map(({ folder, ...row }) => ({ ...row, status: status(row.model, row.fingerprint), folder }));
  if (flags.json) console.log(JSON.stringify(rows, null, 2));
  else if (rows.length > 0) process.stdout.write(formatTable(rows, "csv"));
  else console.error(`Nothing is stored in ${storeFolders(flags.store).join(" or ")}.`);
}

async function auditStore(words: string[], { store: named, seconds }: Flags): Promise<void> {
  const { audit, auditReport } = await import("../engine/store/audit.js");
  let recomputed = 0;
  for (const { model } of await modelsOf(words)) {
    for (const folder of storeFolders(named)) {
      const sample = { seconds, seed: randomInt(2 ** 32) };
      const result = await withOptions({}, (options) => audit(model, folder, sample, options));
      if (result.stored > 0 || result.problems.length > 0) {
        console.log(`${folder}: ${auditReport(model, result)}`);
      }
      recomputed += result.recomputed;
    }
  }
  if (recomputed === 0)
    throw new Error("No results of the present models are stored, so nothing was audited.");
}

async function pruneStore(words: string[], { store: named, dryRun }: Flags): Promise<void> {
  const { prunable, remove } = await import("../engine/store/upkeep.js");
  const [folder] = storeFolders(named); // The published results go only if they are named.
  const paths = [...(await foldersOf(words))].flatMap(([name, fingerprint]) =>
    prunable(folder, name, fingerprint),
  );
  if (!dryRun) remove(paths);
  for (const path of paths) console.log(`${dryRun ? "Would delete" : "Deleted"} ${path}`);
  if (paths.length === 0) console.error(`There is nothing to prune in ${folder}.`);
}
