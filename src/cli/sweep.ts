import type { Command } from "commander";
import {
  findModel,
  modelCommand,
  readAssignments,
  type RunFlags,
  withOptions,
} from "./model-call.js";

interface Flags extends RunFlags {
  output?: string;
  series?: boolean;
  blocks?: boolean;
}

export function sweep(program: Command): void {
  modelCommand(program, "sweep")
    .description("run a model at every combination of parameters, and print a CSV table")
    .argument("[name=v1,v2...]", "parameters and axes, such as L=10,100 delta=1,inf")
    .option("-o, --output <file>", "write a .csv, .tsv, .json or .dat file instead")
    .option("--series", "give the time series instead of the steady state")
    .option("--blocks", "give each block of trials its own rows")
    .action(async (name: string, words: string[], { output, series, blocks, ...flags }: Flags) => {
      const model = await findModel(name);
      const grid = readAssignments(model, words);
      const { formatOf, formatTable, writeTable } = await import("../tables/write.js");
      if (output !== undefined) {
        // A bad file name must not come to light only after the work.
        formatOf(output);
        (await import("../notebook/format.js")).checkWritable(output);
      }
      const library = await import("../engine/sweep.js");
      const table = await withOptions(flags, (options) =>
        library.sweep(model, grid, { ...options, series, blocks }),
      );
      if (output === undefined)
        process.stdout.write(formatTable(table, flags.json ? "json" : "csv"));
      else {
        writeTable(table, output);
        console.error(`Wrote ${table.numRows()} rows to ${output}.`);
      }
    });
}
