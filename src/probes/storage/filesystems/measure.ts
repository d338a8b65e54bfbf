import { waitAtMost, yieldToEventLoop } from "../../../host/deadline.ts";
import { describeError } from "../../../host/errors.ts";
import type { Host } from "../../../host/host.ts";
import type { Mount } from "../../../host/mounts.ts";
import { NOT_RESPONDING, noUsage, type Usage, usageOf } from "./filesystem.ts";

/** These answer `statfs` from memory, and their block size is their fragment size, which Node does not report. */
const INSTANT_TYPES = /^(?:ext[234]|xfs|btrfs|f2fs|bcachefs|jfs|reiserfs|ubifs|tmpfs|ramfs|squashfs|erofs)$/;

const FIRST_BATCHES = 12;
const MOST_CHILDREN = 96;
const WAIT_BEFORE_SPLIT_MS = 120;

/** Errors that say that the other end is gone, rather than that we may not ask. */
const BROKEN =
  /stale|not connected|input\/output|is down|timed out|connection|no such device|unreachable|no route/;

function failure(cause: string): Usage {
  return BROKEN.test(cause) ? noUsage(`not responding: ${cause}`, false) : noUsage(cause, null);
}

function measureDirectly(host: Host, mount: Mount): Usage {
  try {
    const { bsize, blocks, bfree, bavail, files, ffree } = host.files.statfs(mount.mountPoint);
    return usageOf({
      blockSize: bsize,
      blocks,
      free: bfree,
      available: bavail,
      inodes: files,
      freeInodes: ffree,
    });
  } catch (error) {
    return failure(describeError(error));
  }
}

function parseStatLine(line: string): Usage {
  if (!/^-?\d+(?: -?\d+){5}$/.test(line)) return noUsage("stat gave no figures", null);
  const [blockSize = 0, blocks = 0, free = 0, available = 0, inodes = 0, freeInodes = 0] = line
    .split(" ")
    .map(Number);
  return usageOf({ blockSize, blocks, free, available, inodes, freeInodes });
}

function split<Item>(items: Item[], parts: number): Item[][] {
  const size = Math.ceil(items.length / parts);
  return Array.from({ length: Math.ceil(items.length / size) || 0 }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  );
}

/**
 * Asks `stat -f` in child processes, since Node cannot exit while a thread of its own is stuck in a mount.
 * Many mounts share a child; a batch that stalls or fails is split until the culprit is alone.
 */
async function measureInChildren(
  host: Host,
  mounts: Mount[],
  results: Map<Mount, Usage>,
  firstBatches: number,
): Promise<void> {
  let childrenLeft = MOST_CHILDREN;

  async function probe(batch: Mount[]): Promise<void> {
    const paths = batch.map((mount) => host.files.locate(mount.mountPoint));
    const result = await host.run("stat", ["-f", "-c", "%S %b %f %a %c %d", "--", ...paths]);
    const lines = result.stdout.split("\n");
    const [first] = batch;
    if (result.exitCode === 0)
      for (const [index, mount] of batch.entries()) results.set(mount, parseStatLine(lines[index] ?? ""));
    else if (!first || batch.length > 1 || results.has(first)) return;
    else if (result.outcome === "timeout") results.set(first, NOT_RESPONDING);
    else results.set(first, failure(result.stderr.trim().split(": ").at(-1)?.toLowerCase() || "stat failed"));
  }

  async function probeAll(batches: Mount[][]): Promise<void> {
    const started: Promise<void>[] = [];
    for (const batch of batches) {
      // Starting a child blocks for a few milliseconds, so the deadline's timer may fire in between.
      if (started.length > 0) await yieldToEventLoop();
      if (host.deadline.expired || childrenLeft-- <= 0) break;
      started.push(probeOrSplit(batch));
    }
    await Promise.all(started);
  }

  async function probeOrSplit(batch: Mount[]): Promise<void> {
    const attempt = probe(batch).catch((error: unknown) => {
      for (const mount of batch) results.set(mount, noUsage(describeError(error), null));
    });
    if (batch.length === 1) return attempt;
    await waitAtMost(Math.min(WAIT_BEFORE_SPLIT_MS, host.deadline.remainingMs()), attempt);
    const unanswered = batch.filter((mount) => !results.has(mount));
    if (unanswered.length > 0) await probeAll(split(unanswered, 10));
  }

  // Mounts of one server stay together, so that a dead one stalls few batches.
  const bySource = mounts.toSorted((a, b) => (a.source < b.source ? -1 : Number(a.source > b.source)));
  await probeAll(split(bySource, firstBatches));
}

export async function measure(
  host: Host,
  mounts: readonly Mount[],
  firstBatches = FIRST_BATCHES,
): Promise<(mount: Mount) => Usage> {
  const isInstant = (mount: Mount) =>
    INSTANT_TYPES.test(mount.type) && !host.mounts.isBehindBlockingMount(mount.mountPoint);
  const results = new Map<Mount, Usage>();
  const slow = mounts.filter((mount) => !isInstant(mount));
  const children = slow.length > 0 && measureInChildren(host, slow, results, firstBatches);
  for (const mount of mounts.filter(isInstant)) results.set(mount, measureDirectly(host, mount));
  await children;
  return (mount) => results.get(mount) ?? noUsage("not checked in time", null);
}
