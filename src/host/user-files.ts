import {
  closeSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readSync,
  realpathSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import { sleep } from "./deadline.ts";
import { errorCode, TimedOut } from "./errors.ts";
import { openWithoutWaiting, readBytes, writeAtomically } from "./files.ts";
import type { Host } from "./host.ts";
import type { RunResult } from "./run.ts";

const PIPE_POLL_MS = 2;
const MAX_DIRECTORY_BYTES = 1024 * 1024;

async function readInChild(host: Host, path: string, limit: number, mount: string): Promise<Buffer> {
  const result = await host.run("head", ["-c", String(limit), "--", path], { maxBytes: limit });
  if (result.outcome === "timeout") throw new TimedOut(`${mount} is not responding`);
  if (result.exitCode === 0) return result.output;
  const cause = result.stderr.trim().split(": ").at(-1)?.toLowerCase() ?? "";
  throw Object.assign(new Error(cause), cause.startsWith("no such file") ? { code: "ENOENT" } : {});
}

/** Throws unless a child that looked at `mount` succeeded, or only found that some paths do not exist. */
export function requireAnswer({ outcome, exitCode, stderr }: RunResult, mount: string): void {
  if (outcome === "timeout") throw new TimedOut(`${mount} is not responding`);
  if (exitCode === 0) return;
  const causes = stderr
    .trim()
    .split("\n")
    .map((line) => line.split(": ").at(-1)?.toLowerCase() ?? "");
  const fault = causes.find((cause) => !/^(?:no such file|not a directory)/.test(cause));
  if (fault !== undefined) throw new Error(fault || `${mount} could not be read`);
}

async function readPipe(host: Host, path: string, limit: number): Promise<Buffer> {
  const descriptor = openWithoutWaiting(path);
  const bytes = Buffer.alloc(limit);
  try {
    for (let total = 0; !host.deadline.expired; ) {
      try {
        const count = readSync(descriptor, bytes, total, limit - total, null);
        total += count;
        if (count === 0 || total === limit) return bytes.subarray(0, total);
      } catch (error) {
        if (errorCode(error) !== "EAGAIN") throw error;
        await sleep(PIPE_POLL_MS);
      }
    }
    throw new TimedOut("the pipe was not closed in time");
  } finally {
    closeSync(descriptor);
  }
}

/** Up to `limit` bytes from a path that the user chose, which may be a pipe or lie on a dead share. */
export async function readUserFile(host: Host, path: string, limit: number): Promise<Buffer> {
  const mount = host.mounts.blockingMountOn(path);
  if (mount) return readInChild(host, path, limit, mount);
  const stats = statSync(path);
  // Node gives its children sockets for pipes, and a socket cannot be opened by name.
  if (stats.isSocket() && path === "/dev/stdin") return readFileSync(0).subarray(0, limit);
  return stats.isFIFO() ? readPipe(host, path, limit) : readBytes(path, limit);
}

/** Like `readUserFile`, but null if there is no such file. */
export async function readUserFileIfPresent(host: Host, path: string, limit: number): Promise<Buffer | null> {
  if (!host.mounts.blockingMountOn(path) && !existsSync(path)) return null;
  return readUserFile(host, path, limit).catch((error: unknown) => {
    if (errorCode(error) === "ENOENT") return null;
    throw error;
  });
}

function listAtMost(path: string): string[] {
  // A directory's size bounds its entries, and listing millions would outlast the deadline.
  if (statSync(path).size > MAX_DIRECTORY_BYTES) throw new Error("the directory is too large");
  return readdirSync(path);
}

/** The names in a directory that the user chose; none if there is no such directory. */
export async function listUserDirectory(host: Host, path: string): Promise<string[]> {
  const mount = host.mounts.blockingMountOn(path);
  if (mount) {
    const result = await host.run("ls", ["-1A", "--", `${path}/`]);
    requireAnswer(result, mount);
    return result.stdout.split("\n").filter(Boolean);
  }
  try {
    return statSync(path, { throwIfNoEntry: false })?.isDirectory() ? listAtMost(path) : [];
  } catch (error) {
    if (errorCode(error) === "ENOTDIR") return [];
    throw error;
  }
}

/** Writes a file that the user named. False if it has content and `replace` is not set. */
export function writeUserFile(path: string, content: string, replace: boolean): boolean {
  const existing = statSync(path, { throwIfNoEntry: false });
  if (existing?.isFile() && existing.size > 0 && !replace) return false;
  mkdirSync(dirname(path), { recursive: true, mode: 0o755 });
  // A file is replaced in one step, so that a full disk cannot leave half of it. A link to it stays a link.
  if (existing?.isFile())
    writeAtomically(realpathSync(path), content, existing.mode & 0o777, { owner: existing });
  else writeFileSync(path, content, { mode: 0o644 });
  return true;
}
