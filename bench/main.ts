// Prints each measured figure beside its target, as a Markdown table. docs/benchmarks.md has the method.
import { availableParallelism, cpus } from "node:os";
import { compilerVersion } from "./baseline.js";
import { horizonFindings } from "./horizon.js";

console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}`);
console.log(`${compilerVersion()}\nSpeeds are millions of PE steps a second.\n`);
console.log("| Case | Measured | Target |\n| --- | --- | --- |");
for await (const { what, measured, target, met } of horizonFindings()) {
  console.log(`| ${what} | ${measured} | ${target}${met ? "" : ", MISSED"} |`);
  if (!met) process.exitCode = 1;
}
