import { readFileSync, rmSync } from "node:fs";
import { sleep } from "./deadline.ts";
import { orNull } from "./errors.ts";
import { realFiles, writeAtomically } from "./files.ts";
import type { Host } from "./host.ts";
import { claim, isHeld, lockText, ownerOf } from "./lock.ts";
import { isAlive } from "./stuck-children.ts";
import { WORKER_FLAG } from "./worker-flag.ts";

export const BACKGROUND_LIMIT_MS = 60_000;
/** A worker keeps to its limit by itself, unless it hung before it could set its timer, or spins. */
const HUNG_AFTER_MS = BACKGROUND_LIMIT_MS + 15_000;
const DYING_MS = 20;

export interface Job {
  task: string;
  input: unknown;
}

/** The jobs that the next worker will take, by their files. */
interface Batch {
  jobs: Map<string, string>;
  started: Promise<void> | null;
}

function jobFile(host: Host, name: string): string {
  if (host.cacheDirectory === null) throw new Error("there is no private cache directory");
  return `${host.cacheDirectory}/${name}.job`;
}

/** A worker that not even this ends is stuck in the kernel. It keeps its lock, so that no others pile up behind it. */
async function killIfHung(file: string): Promise<void> {
  const owner = ownerOf(file);
  if (owner === null || !isAlive(owner)) return;
  const age = Date.now() - (realFiles.stat(file)?.mtimeMs ?? Date.now());
  if (Math.abs(age) < HUNG_AFTER_MS) return;
  const pid = Number.parseInt(owner, 10);
  if (!realFiles.read(`/proc/${pid}/cmdline`)?.split("\0").includes(WORKER_FLAG)) return;
  orNull(() => process.kill(pid, "SIGKILL"));
  await sleep(DYING_MS);
}

async function startWorker(host: Host, jobs: Batch["jobs"]): Promise<void> {
  const { detach } = await import("./run.ts");
  const [executable = "", ...script] = host.self;
  const args = [...script, WORKER_FLAG, "jobs", ...jobs.keys()];
  try {
    const pid = await detach(executable, args, host.inheritedEnv, host.workingDirectory);
    for (const [file, job] of jobs) orNull(() => writeAtomically(file, lockText(pid, job), 0o600));
  } catch (error) {
    for (const file of jobs.keys()) rmSync(file, { force: true });
    throw error;
  }
}

/**
 * Hands a job to a worker that outlives this run, unless one of this name is still being done. All the jobs that
 * come before `gathered` settles share one worker. A job's file holds its input, and is also its lock. Throws if
 * that file cannot be written, or the worker cannot start.
 */
export async function startInBackground(host: Host, name: string, job: Job, gathered: Promise<void>) {
  const file = jobFile(host, name);
  const text = JSON.stringify(job);
  await killIfHung(file);
  if (!claim(file, lockText(process.pid, text))) return;
  const batch = host.once(startWorker, (): Batch => ({ jobs: new Map(), started: null }));
  batch.jobs.set(file, text);
  batch.started ??= gathered.then(() => {
    const { jobs } = batch;
    Object.assign(batch, { jobs: new Map(), started: null });
    return startWorker(host, jobs);
  });
  await batch.started;
}

export function isJobRunning(host: Host, name: string): boolean {
  return host.cacheDirectory !== null && isHeld(jobFile(host, name));
}

/** The other end of `startInBackground`. The jobs run side by side, and one that fails costs no other. */
export async function doJobs(files: string[], work: (job: Job) => Promise<void>): Promise<void> {
  // A promise that one job leaves behind would otherwise end the process, and with it all the others.
  process.on("unhandledRejection", () => {});
  const doJob = async (file: string) => {
    const text = readFileSync(file, "utf8");
    try {
      await work(JSON.parse(text.slice(text.indexOf("\n") + 1)));
    } finally {
      rmSync(file, { force: true });
    }
  };
  await Promise.allSettled(files.map(doJob));
}
