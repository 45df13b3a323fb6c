import type { ColumnTable } from "arquero";
import { type Command, InvalidArgumentError, Option } from "commander";
import { UsageError } from "../engine/errors.js";
import { parseNonFinite } from "../tables/cell.js";
import { shown } from "../tables/problem.js";

function addStart(text: string, earlier: Record<string, number> = {}): Record<string, number> {
  const start = new Map(Object.entries(earlier));
  for (const pair of text.split(",")) {
    const [, name, value] = /^\s*([^=\s]+)\s*=\s*(\S+)\s*$/.exec(pair) ?? [];
    if (!Number.isFinite(Number(value))) {
      throw new InvalidArgumentError(`"${pair}" is not name=number. Write it as a=1,b=0.5.`);
    }
    if (start.has(name)) throw new InvalidArgumentError(`It gives ${name} twice.`);
    start.set(name, Number(value));
  }
  return Object.fromEntries(start);
}

type Ranges = Record<string, number[]>;

function addRange(text: string, earlier: Ranges = {}): Ranges {
  const [, name, ...ends] = /^(.+)=([^=:]*):([^=:]*)$/.exec(text) ?? [];
  const interval = ends.map((end, i) =>
    end.trim() === "" ? (i ? Infinity : -Infinity) : (parseNonFinite(end.trim()) ?? Number(end)),
  );
  if (!name || interval.some(Number.isNaN)) {
    throw new InvalidArgumentError("Write it as L=10:1000, or L=10: for an open end.");
  }
  return { ...earlier, [name.trim()]: interval };
}

function addRows(text: string, earlier: number[] = []): number[] {
  if (!/^\d+(,\d+)*$/.test(text)) throw new InvalidArgumentError("Write rows as 0,3,4.");
  return [...earlier, ...text.split(",").map(Number)];
}

interface Flags {
  y: string;
  error?: string;
  model: string;
  start: Record<string, number>;
  range?: Ranges;
  exclude?: number[];
  decimal?: "." | ",";
  json?: boolean;
}

const WRONG_CALLS = ["bad-option", "bad-formula", "unknown-column"];
/** After these the numbers mean nothing. Other warnings are findings about the data. */
const FAILURES = ["no-convergence", "singular-covariance"];

async function readColumns(
  path: string,
  variables: string[],
  others: string[],
  decimal: Flags["decimal"],
): Promise<ColumnTable> {
  const { readTable } = await import("../tables/read.js");
  const { unknownNameHint } = await import("../analysis/formula/parse.js");
  try {
    return readTable(path, { columns: [...variables, ...others], decimal });
  } catch (cause) {
    const { message } = cause as Error;
    const missing = variables.find((name) => message.includes(`no column ${shown(name)}`));
    if (missing === undefined) throw cause;
    throw new UsageError(message + unknownNameHint(missing, "--start"), { cause });
  }
}

async function fitFile(
  path: string,
  { y, error, model, start, range = {}, exclude, decimal, json }: Flags,
): Promise<void> {
  const { formulaNames } = await import("../analysis/formula/parse.js");
  const variables = formulaNames(model).filter((name) => !Object.hasOwn(start, name));
  const measured = [y, ...(error === undefined ? [] : [error]), ...Object.keys(range)];
  const table = await readColumns(path, variables, measured, decimal);
  const { fit } = await import("../analysis/fit.js");
  const result = fit(table, { y, error, model, start, range, exclude });

  const { toJson } = await import("../tables/json.js");
  const { warningLines } = await import("../analysis/problems.js");
  const warnings = warningLines(result.warnings);
  const report = String(result)
    .split("\n")
    .filter((line) => !warnings.includes(line));
  console.log(json ? toJson(result) : report.join("\n"));
  for (const warning of warnings) console.error(warning);
  if (result.warnings.some(({ name }) => FAILURES.includes(name))) process.exitCode = 1;
}

export function fit(program: Command): void {
  program
    .command("fit")
    .description("fit a formula to a table by weighted least squares")
    .argument("<file>", "a CSV, TSV, JSON or whitespace-separated table")
    .requiredOption("--y <column>", "the column to fit")
    .option("--error <column>", "its standard errors (default: errors scaled by the residuals)")
    .requiredOption("--model <formula>", 'such as "a + b / L"; names not in --start are columns')
    .requiredOption(
      "--start <name=value,...>",
      "the parameters, with first guesses, such as a=1,b=0",
      addStart,
    )
    .option(
      "--range <column=low:high>",
      "fit only the rows within it; an end may be left open",
      addRange,
    )
    .option(
      "--exclude <rows>",
      "leave out these rows of data, counted from 0, such as 0,3",
      addRows,
    )
    .addOption(
      new Option("--decimal <mark>", "the file's decimal mark, if in doubt").choices([".", ","]),
    )
    .option("--json", "print the result as JSON")
    .action(async (path: string, flags: Flags) => {
      const { AnalysisError } = await import("../analysis/problems.js");
      await fitFile(path, flags).catch((cause: unknown) => {
        const wrongCall = cause instanceof AnalysisError && WRONG_CALLS.includes(cause.problem);
        throw wrongCall ? new UsageError(cause.message, { cause }) : cause;
      });
    });
}
