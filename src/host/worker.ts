import { readFileSync } from "node:fs";
import { orNull } from "./errors.ts";
import type { Host } from "./host.ts";
import type { RunOptions, RunResult } from "./run.ts";
import { STDOUT, write } from "./terminal.ts";
import { WORKER_FLAG } from "./worker-flag.ts";

/** Starts each message, so that whatever else a task prints is ignored. */
const MARK = "\x1e";
const MAX_MESSAGE_BYTES = 1024 * 1024;
/** Only a task that prints without end gets this far. */
const MAX_PRINTED_BYTES = 8 * 1024 * 1024;

/** Runs a task in a second process, which can be killed at the deadline whatever it is doing. */
export async function runWorker(
  host: Host,
  task: string[],
  input: Pick<RunOptions, "input" | "onStart">,
  onMessage: (message: unknown) => void,
): Promise<RunResult> {
  const [executable = "", ...script] = host.self;
  let room = MAX_MESSAGE_BYTES;
  const result = await host.run(executable, [...script, WORKER_FLAG, ...task], {
    ...input,
    maxBytes: MAX_PRINTED_BYTES,
    // The standalone program would keep the plugins that it compiles in a directory that we have not checked.
    env: { ...host.inheritedEnv, BUN_RUNTIME_TRANSPILER_CACHE_PATH: "0" },
    onLine(line) {
      if (!line.startsWith(MARK)) return true;
      room -= Buffer.byteLength(line);
      if (room <= 0) return false;
      const message = orNull(() => JSON.parse(line.slice(1)));
      if (message !== null) onMessage(message);
      return true;
    },
  });
  return room > 0 ? result : { ...result, outcome: "overflowed", exitCode: null };
}

export function workerInput<Input>(): Input {
  return JSON.parse(readFileSync(0, "utf8"));
}

/** Hands over each line of JSON that the parent sends, until the parent has gone. */
export function listenToParent<Message>(onMessage: (message: Message) => void): Promise<void> {
  let partial = "";
  process.stdin.setEncoding("utf8").on("data", (text: string) => {
    const lines = (partial + text).split("\n");
    partial = lines.pop() ?? "";
    for (const line of lines) onMessage(JSON.parse(line));
  });
  return new Promise((resolve) => process.stdin.once("end", resolve).once("error", resolve));
}

export function sendToParent(message: unknown): void {
  write(STDOUT, `\n${MARK}${JSON.stringify(message)}\n`);
}
