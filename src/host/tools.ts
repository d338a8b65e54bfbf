import { DRAIN_MS, killGroup, trackChild } from "./children.ts";
import { waitAtMost } from "./deadline.ts";
import { orNull } from "./errors.ts";
import type { Host } from "./host.ts";
import {
  cannotStart,
  DEFAULT_MAX_BYTES,
  FIXED_LOCALE,
  NOT_STARTED,
  type RunOptions,
  type RunResult,
} from "./run.ts";

/** How long what a program has left in the background may still print, before its output is closed. */
const FORKED_DRAIN_MS = 5000;

interface ToolOptions extends Pick<RunOptions, "env" | "input"> {
  /** What it leaves running lives on if it succeeds, as a mailer's delivery must. */
  mayFork?: boolean;
}

/**
 * Runs a program through execa, for a command that the admin typed. It is held to the host's PATH and
 * deadline like `host.run`, which is what logins use, since execa is slow to load. Throws if it cannot start.
 */
export async function runTool(
  host: Host,
  program: string,
  args: string[],
  { env, input, mayFork }: ToolOptions = {},
): Promise<RunResult> {
  const file = host.requireProgram(program);
  // execa looks at our working directory to word a failure, and throws if that is gone.
  if (orNull(() => process.cwd()) === null) process.chdir("/");
  const { execa } = await import("execa");
  const child = execa(file, args, {
    ...(input === undefined ? { stdin: "ignore" } : { input }),
    env: { PATH: host.childPath, ...env, ...FIXED_LOCALE },
    extendEnv: false,
    cwd: "/",
    detached: true,
    maxBuffer: DEFAULT_MAX_BYTES,
    stripFinalNewline: false,
    reject: false,
  });
  const { pid } = child;
  if (pid === undefined) throw cannotStart(file, await child);
  const exited = new Promise((resolve) => child.once("exit", resolve));
  trackChild(pid, exited);
  const hasExited = await host.deadline.limit(exited, program).then(
    () => true,
    () => false,
  );
  const isSpared = mayFork && child.exitCode === 0;
  if (!isSpared) killGroup(pid);
  if (!hasExited) return { ...NOT_STARTED, pid };
  await waitAtMost(isSpared ? FORKED_DRAIN_MS : DRAIN_MS, child);
  // execa would wait for whatever left the group and still holds the output.
  setImmediate(() => [child.stdout, child.stderr].map((pipe) => pipe.destroy()));
  const { isMaxBuffer, stdout, stderr } = await child;
  const ending = isMaxBuffer
    ? ({ outcome: "overflowed", exitCode: null } as const)
    : ({ outcome: "exited", exitCode: child.exitCode } as const);
  return { ...ending, output: Buffer.from(stdout), stdout, stderr, pid };
}
