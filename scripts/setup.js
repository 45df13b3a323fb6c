// Installs and builds whatever is missing or out of date, so that a fresh clone needs only Node.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

/**
 * @param {string} path
 * @returns {string[]} the file itself, or every file below a folder
 */
function files(path) {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path).flatMap((name) => files(join(path, name)));
}

/**
 * Runs `update` unless `stamp` shows that it has already run on these very inputs.
 * @param {string} stamp
 * @param {string[]} inputs
 * @param {() => void} update
 * @returns {void}
 */
function ensure(stamp, inputs, update) {
  const hash = createHash("sha256");
  for (const file of inputs.flatMap(files).sort()) hash.update(file).update(readFileSync(file));
  const digest = hash.digest("hex");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;
  update();
  writeFileSync(stamp, digest);
}

/**
 * @param {string} command
 * @returns {void}
 */
function run(command) {
  console.error(`> ${command}`);
  if (spawnSync(command, { shell: true, stdio: ["ignore", 2, 2] }).status !== 0) process.exit(1);
}

// No dependency needs its install script: zeromq and esbuild ship their binaries as packages.
ensure("node_modules/.installed", ["package-lock.json"], () =>
  run("npm ci --include=dev --ignore-scripts"),
);
ensure("dist/.built", ["src", "scripts", "tsconfig.json", "package-lock.json"], () => {
  rmSync("dist", { recursive: true, force: true });
  run("node scripts/build.js");
});
