import { type Command, InvalidArgumentError, Option } from "commander";
import { UsageError } from "../engine/errors.js";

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

interface Flags {
  y: string;
  error?: string;
  model: string;
  start: Record<string, number>;
  decimal?: "." | ",";
  json?: boolean;
}

const WRONG_CALLS = ["bad-option", "bad-formula", "unknown-column"];
/** After these the numbers mean nothing. Other warnings are findings about the data. */
const FAILURES = ["no-convergence", "singular-covariance"];

async function fitFile(
  path: string,
  { y, error, model, start, decimal, json }: Flags,
): Promise<void> {
  const { formulaNames } = await import("../analysis/formula/parse.js");
  const variables = formulaNames(model).filter((name) => !Object.hasOwn(start, name));
  const { readTable } = await import("../tables/read.js");
  const columns = [...variables, y, ...(error === undefined ? [] : [error])];
  const { fit } = await import("../analysis/fit.js");
  const result = fit(readTable(path, { columns, decimal }), { y, error, model, start });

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
    .requiredOption("--start <name=value,...>", "the parameters, with first guesses", addStart)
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
