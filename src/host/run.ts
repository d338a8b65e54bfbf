import { runtime } from "#runtime";
import { DRAIN_MS, killGroup, trackChild } from "./children.ts";
import { type Deadline, waitAtMost } from "./deadline.ts";
import { describeError, orNull } from "./errors.ts";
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

export const FIXED_LOCALE = { LC_ALL: "C.UTF-8", LANGUAGE: undefined };
export const DEFAULT_MAX_BYTES = 1024 * 1024;
const MAX_STDERR_BYTES = 16 * 1024;
const MAX_LINE_BYTES = 1024 * 1024;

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

export function cannotStart(file: string, error: unknown): Error {
  return new Error(`cannot start ${file}: ${describeError(error)}`);
}

/** Runs a program, without a shell, until it exits or the deadline passes. Throws only if it cannot start. */
export async function run(
  file: string,
  args: string[],
  options: RunOptions,
  deadline: Deadline,
): Promise<RunResult> {
  const lines = options.onLine && lineSplitter(options.onLine);
  const kept: Buffer[] = [];
  let room = options.maxBytes ?? DEFAULT_MAX_BYTES;
  let stderr = "";
  let isFinished = false;
  let finish: (outcome: RunResult["outcome"]) => void;
  const finished = new Promise<RunResult["outcome"]>((resolve) => {
    finish = (outcome) => {
      isFinished = true;
      resolve(outcome);
    };
  });
  const onStdout = (chunk: Buffer) => {
    if (isFinished) return;
    const allowed = chunk.subarray(0, room);
    room -= chunk.length;
    if (!lines) kept.push(allowed);
    if (lines && !lines.feed(allowed)) finish("stopped");
    else if (room < 0) finish("overflowed");
  };
  const onStderr = (chunk: Buffer) => {
    if (stderr.length < MAX_STDERR_BYTES) stderr += chunk.toString();
  };

  const child = await runtime
    .spawn(file, args, {
      env: { ...options.env, ...FIXED_LOCALE },
      cwd: options.cwd ?? "/",
      user: options.user,
      detached: !options.sharesGroup,
      takesInput: options.input !== undefined || options.onStart !== undefined,
      output: { onStdout, onStderr },
    })
    .catch((error) => Promise.reject(cannotStart(file, error)));
  const { pid } = child;
  trackChild(pid, child.exited);
  if (options.input !== undefined) {
    child.write(options.input);
    child.endInput();
  }
  options.onStart?.(child.write);

  let exitCode: number | null | undefined;
  child.exited.then(async (code) => {
    exitCode = code;
    killGroup(pid);
    await waitAtMost(DRAIN_MS, child.drained);
    // On a starved machine the timer can fire before the last output has been read.
    setImmediate(() => finish("exited"));
  });
  const forgetDeadline = deadline.onExpiry(() => finish("timeout"));
  const outcome = await finished;
  forgetDeadline();
  if (exitCode === undefined) orNull(() => process.kill(options.sharesGroup ? pid : -pid, "SIGKILL"));
  if (outcome === "exited") lines?.flush();
  child.release();
  const output = Buffer.concat(kept);
  return {
    outcome,
    exitCode: outcome === "exited" ? (exitCode ?? null) : null,
    output,
    stdout: output.toString(),
    stderr,
    pid,
  };
}

/** Starts a program that outlives us. It holds none of our descriptors, so nobody waits for it. */
export async function detach(file: string, args: string[], env: Environment, cwd: string): Promise<number> {
  const child = await runtime
    .spawn(file, args, { env: { ...env, ...FIXED_LOCALE }, cwd, detached: true })
    .catch((error) => Promise.reject(cannotStart(file, error)));
  child.release();
  return child.pid;
}
