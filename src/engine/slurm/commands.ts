// The Slurm commands that we use. No shell is involved, so every word stays data.
import { execFile } from "node:child_process";
import { promisify } from "node:util";

/** Every other state, such as SUSPENDED or COMPLETING, may still write results. */
const ENDED =
  "BOOT_FAIL CANCELLED COMPLETED DEADLINE FAILED NODE_FAIL OUT_OF_MEMORY PREEMPTED REVOKED TIMEOUT".split(
    " ",
  );

async function call(command: string, words: string[]): Promise<string> {
  // A user's own defaults for these two, such as SQUEUE_PARTITION, could hide our jobs.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(SQUEUE|SCANCEL)_/.test(name)),
  );
  try {
    return (await promisify(execFile)(command, words, { env, maxBuffer: 2 ** 28 })).stdout;
  } catch (cause) {
    const { code, stderr, message } = cause as NodeJS.ErrnoException & { stderr?: string };
    if (code !== "ENOENT")
      throw new Error(`${command} failed: ${stderr?.trim() || message}`, { cause });
    throw new Error(
      `${command} is not on the PATH. Run this on a cluster's login node, or without slurm.`,
      { cause },
    );
  }
}

/** The most tasks that one job array may have. */
export async function maxArraySize(): Promise<number> {
  const config = await call("scontrol", ["show", "config"]);
  const limits = [/^MaxArraySize\s*=\s*(\d+)/m, /\bmax_array_tasks=(\d+)/].map(
    (pattern) => pattern.exec(config)?.[1],
  );
  const size = Math.min(Number(limits[0] ?? 1001), Number(limits[1] ?? Infinity));
  if (size > 0) return size;
  throw new Error(
    "This cluster allows no job arrays (MaxArraySize = 0). Run the sweep inside one job, without slurm.",
  );
}

export async function sbatch(words: string[]): Promise<void> {
  await call("sbatch", words);
}

/** Whether any of this user's jobs of that name waits or runs. Unlike sacct, it needs no accounting. */
export async function isQueued(name: string): Promise<boolean> {
  const words = ["--me", "--all", "--noheader", "--states=all", `--name=${name}`, "--format=%T"];
  return (await call("squeue", words)).split("\n").some((state) => state && !ENDED.includes(state));
}

export async function cancel(name: string): Promise<void> {
  await call("scancel", [`--user=${process.getuid?.()}`, `--name=${name}`]);
}
