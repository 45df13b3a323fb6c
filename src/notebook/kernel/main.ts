// The kernel's process: `node main.js CONNECTION_FILE`.
import { writeSync } from "node:fs";
import { listenForInterrupts } from "./interrupts.js";

async function start(connectionFile: string): Promise<void> {
  await listenForInterrupts();
  const [{ Executor }, { KernelServer }] = await Promise.all([
    import("./executor.js"),
    import("./server.js"),
  ]);
  const executor = new Executor();
  // Reading the standard types would otherwise count against the first cell's time limit.
  executor.scope.compiler.compile("", new Set());
  const server = new KernelServer(executor, connectionFile);
  await server.init();
  // Our own client leaves the choice of ports to the kernel, so that two cannot take the same.
  const { shell, iopub, control } = server;
  const [s, i, c] = [shell, iopub, control].map((socket) => socket.lastEndpoint);
  process.send?.({ shell: s, iopub: i, control: c }, () => process.disconnect());
}

start(process.argv[2]).catch((error: unknown) => {
  writeSync(2, `The horizon-lab kernel could not start: ${(error as Error).stack}\n`);
  process.exit(1);
});
