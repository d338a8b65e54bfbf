import type { Readable } from "node:stream";
import { execa } from "execa";
import { killGroup, trackChild } from "./children.ts";
import { type Deadline, waitAtMost } from "./deadline.ts";
import { describeError } from "./errors.ts";
import type { Environment } from "./private-directory.ts";

export interface RunOptions {
  /** Added to the child's environment, which otherwise holds only PATH and a fixed locale. */
  env?: Environment;
  cwd?: string;
  input?: string;
  /** Keeps the child's input open, and is handed the way to write to it. */
  onStart?: (send: (text: string) => void) => void;
  /** Runs it as another user, without supplementary groups. */
  user?: { uid: number; gid: number };
  /** Leaves it in our own process group, so that it dies with us. */
  sharesGroup?: boolean;
  /** The child is killed once it has printed more than this. */
  maxBytes?: number;
  /** Takes the output line by line instead of keeping it. Returning false ends the child. */
  onLine?: (line: string) => boolean;
}

export interface RunResult {
  /** `stopped` means that `onLine` had seen enough. */
  outcome: "exited" | "stopped" | "overflowed" | "timeout";
  /** Null unless the child exited by itself. */
  exitCode: number | null;
  /** What had arrived by the end, whatever the outcome. */
  output: Buffer;
  stdout: string;
  stderr: string;
  pid: number | null;
}

/** For a child that there was no point in starting. */
export const NOT_STARTED: RunResult = {
  outcome: "timeout",
  exitCode: null,
  output: Buffer.alloc(0),
  stdout: "",
  stderr: "",
  pid: null,
};

const FIXED_LOCALE = { LC_ALL: "C.UTF-8", LANGUAGE: undefined };
const DEFAULT_MAX_BYTES = 1024 * 1024;
const MAX_STDERR_BYTES = 16 * 1024;
const MAX_LINE_BYTES = 1024 * 1024;
/** How long a pipe may stay open after the child has gone, held by something that left its group. */
const DRAIN_MS = 50;

function lineSplitter(onLine: (line: string) => boolean) {
  let partial: Buffer = Buffer.alloc(0);
  return {
    feed(chunk: Buffer): boolean {
      const bytes = Buffer.concat([partial, chunk]);
      const end = bytes.lastIndexOf(10);
      partial = bytes.subarray(end + 1, end + 1 + MAX_LINE_BYTES);
      return end < 0 || bytes.toString("utf8", 0, end).split("\n").every(onLine);
    },
    flush: () => partial.length > 0 && onLine(partial.toString()),
  };
}

function closed(stream: Readable): Promise<void> {
  return new Promise((resolve) => stream.once("close", resolve));
}

/** Runs a program, without a shell, until it exits or the deadline passes. Throws only if it cannot start. */
export async function run(
  file: string,
  args: string[],
  options: RunOptions,
  deadline: Deadline,
): Promise<RunResult> {
  const kept: Buffer[] = [];
  let stderr = "";

  const child = execa(file, args, {
    env: { ...options.env, ...FIXED_LOCALE },
    extendEnv: false,
    cwd: options.cwd ?? "/",
    ...(options.input === undefined
      ? { stdin: options.onStart ? "pipe" : "ignore" }
      : { input: options.input }),
    ...options.user,
    detached: !options.sharesGroup,
    buffer: false,
    reject: false,
  });
  const { pid } = child;
  if (pid === undefined) throw new Error(`cannot start ${file}: ${describeError(await child)}`);

  const exited = new Promise<number | null>((resolve) => child.once("exit", resolve));
  const drained = Promise.all([closed(child.stdout), closed(child.stderr)]);
  trackChild(pid, exited);
  options.onStart?.((text) => child.stdin?.write(text, () => {}));

  return new Promise((resolve) => {
    const lines = options.onLine && lineSplitter(options.onLine);
    let room = options.maxBytes ?? DEFAULT_MAX_BYTES;
    let hasExited = false;
    let isFinished = false;
    const finish = (outcome: RunResult["outcome"], exitCode: number | null = null) => {
      if (isFinished) return;
      isFinished = true;
      forgetDeadline();
      if (!hasExited) killGroup(pid);
      if (!hasExited && options.sharesGroup) child.kill("SIGKILL");
      if (outcome === "exited") lines?.flush();
      child.stdout.destroy();
      child.stderr.destroy();
      child.unref();
      const output = Buffer.concat(kept);
      resolve({ outcome, exitCode, output, stdout: output.toString(), stderr, pid });
    };
    const forgetDeadline = deadline.onExpiry(() => finish("timeout"));

    child.stdout.on("data", (chunk: Buffer) => {
      if (isFinished) return;
      const allowed = chunk.subarray(0, room);
      room -= chunk.length;
      if (!lines) kept.push(allowed);
      if (lines && !lines.feed(allowed)) finish("stopped");
      else if (room < 0) finish("overflowed");
    });
    child.stderr.on("data", (chunk: Buffer) => {
      if (stderr.length < MAX_STDERR_BYTES) stderr += chunk.toString();
    });
    exited.then(async (exitCode) => {
      hasExited = true;
      killGroup(pid);
      await waitAtMost(DRAIN_MS, drained);
      // On a starved machine the timer can fire before the last output has been read.
      setImmediate(() => finish("exited", exitCode));
    });
  });
}

/** Starts a program that outlives us. It holds none of our descriptors, so nobody waits for it. */
export function detach(file: string, args: string[], env: Environment, cwd: string): number {
  const child = execa(file, args, {
    env: { ...env, ...FIXED_LOCALE },
    extendEnv: false,
    cwd,
    stdio: "ignore",
    detached: true,
    reject: false,
  });
  child.unref();
  if (child.pid === undefined) throw new Error(`cannot start ${file}`);
  return child.pid;
}
