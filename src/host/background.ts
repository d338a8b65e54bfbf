import { linkSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { digest } from "./digest.ts";
import { errorCode, orNull } from "./errors.ts";
import { realFiles, writeAtomically } from "./files.ts";
import type { Host } from "./host.ts";
import { isAlive, livingIdentity } from "./stuck-children.ts";
import { WORKER_FLAG } from "./worker-flag.ts";

export const BACKGROUND_LIMIT_MS = 60_000;

/** Makes a file that nobody else has made, with its whole content there from the start. */
function createExclusively(path: string, content: string): boolean {
  const draft = `${path}.${process.pid}`;
  try {
    writeFileSync(draft, content, { mode: 0o600 });
    linkSync(draft, path);
    return true;
  } catch (error) {
    if (errorCode(error) === "EEXIST") return false;
    throw error;
  } finally {
    rmSync(draft, { force: true });
  }
}

function ownerOf(job: string): string | null {
  return realFiles.read(job, 64)?.split("\n", 1)[0] ?? null;
}

/** Takes the job, unless a living process has it. */
function claim(job: string, content: string): boolean {
  const owner = ownerOf(job);
  if (owner === null) return createExclusively(job, content);
  if (isAlive(owner)) return false;
  // Of all the runs that find the same dead owner, only one may take over.
  const takeover = `${job}-after-${digest(owner)}`;
  if (!claim(takeover, content)) return false;
  const isUnchanged = ownerOf(job) === owner;
  if (isUnchanged) renameSync(takeover, job);
  else rmSync(takeover);
  return isUnchanged;
}

/**
 * Starts a worker that outlives this run, unless one of this name is still at work. Its job file holds its
 * input, and is also its lock. Throws if that file cannot be written.
 */
export async function startInBackground(host: Host, name: string, task: string, input: unknown) {
  if (host.cacheDirectory === null) throw new Error("there is no private cache directory");
  const job = `${host.cacheDirectory}/${name}.job`;
  const ownedBy = (pid: number) => `${livingIdentity(pid) ?? pid}\n${JSON.stringify(input)}`;
  if (!claim(job, ownedBy(process.pid))) return;
  const { detach } = await import("./run.ts");
  const [executable = "", ...script] = host.self;
  const pid = await detach(
    executable,
    [...script, WORKER_FLAG, task, job],
    host.inheritedEnv,
    host.workingDirectory,
  );
  orNull(() => writeAtomically(job, ownedBy(pid), 0o600));
}

/** The other end of `startInBackground`. */
export async function doJob<Input>(job: string, work: (input: Input) => Promise<void>): Promise<void> {
  const text = readFileSync(job, "utf8");
  try {
    await work(JSON.parse(text.slice(text.indexOf("\n") + 1)));
  } finally {
    rmSync(job, { force: true });
  }
}
