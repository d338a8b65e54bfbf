import fs from "node:fs";
import { orNull } from "./errors.ts";
import type { Host } from "./host.ts";
import type { RunResult } from "./run.ts";
import { STDOUT, write } from "./terminal.ts";

/** Not for users: with this as its first argument, the program does one task for a parent of its own kind. */
export const WORKER_FLAG = "--worker";

/** Starts each message, so that whatever else a task prints is ignored. */
const MARK = "\x1e";

/** Runs a task in a second process, which can be killed at the deadline whatever it is doing. */
export function runWorker(
  host: Host,
  task: string,
  input: unknown,
  onMessage: (message: unknown) => void,
): Promise<RunResult> {
  const [executable = "", ...script] = host.self;
  return host.run(executable, [...script, WORKER_FLAG, task], {
    env: { ...host.env, PATH: host.childPath },
    input: JSON.stringify(input),
    onLine(line) {
      const message = line.startsWith(MARK) ? orNull(() => JSON.parse(line.slice(1))) : null;
      if (message !== null) onMessage(message);
      return true;
    },
  });
}

export function workerInput<Input>(): Input {
  return JSON.parse(fs.readFileSync(0, "utf8"));
}

export function sendToParent(message: unknown): void {
  write(STDOUT, `\n${MARK}${JSON.stringify(message)}\n`);
}
