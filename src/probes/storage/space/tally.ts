import { join, relative } from "node:path";
import { elapsedMs } from "../../../host/deadline.ts";
import { DirectoryWalk, type WalkPlan } from "../../../host/directory-walk.ts";
import { type Host, runFailure } from "../../../host/host.ts";
import { type Mount, pathAndParents } from "../../../host/mounts.ts";
import { runWorker, sendToParent, workerInput } from "../../../host/worker.ts";
import { visibleMounts } from "../filesystems/select.ts";
import { largestPlaces, type Measure, type Place } from "./places.ts";
import { type StoreOwner, storeDirectories } from "./stores.ts";

/** What a walk of one filesystem has found so far. */
export interface SpaceUsage extends Record<Measure, number> {
  places: Record<Measure, Place[]>;
  stores: ({ keeper: StoreOwner; path: string } & Record<Measure, number>)[];
  refused: number;
  failed: number;
  isFinished: boolean;
}

export interface SpaceScan {
  latest: SpaceUsage | null;
  listeners: ((tally: SpaceUsage) => void)[];
  /** Fails if the worker did, but not if the time was up. */
  ended: Promise<void>;
}

const SHORTEST_PAUSE_MS = 150;
/** Reports grow rarer, so that a long walk stays within what a worker may send. */
const PAUSE_SHARE = 0.04;

/** Whether a walk of `outer`, which stops at every mount point, comes to the files that `inner` shows. */
function reaches(outer: Mount, inner: Mount, mountPoints: Set<string>): boolean {
  const way = relative(outer.root, inner.root);
  if (way === ".." || way.startsWith("../")) return false;
  const steps = [...pathAndParents(join(outer.mountPoint, way))];
  return !steps.some((step) => step.length > outer.mountPoint.length && mountPoints.has(step));
}

/** A filesystem can be mounted in many places, whole or in parts. The plan takes in each part once. */
export function planWalk({ mounts, files }: Host, own: Mount): WalkPlan {
  const mountPoints = new Set(mounts.all.map(({ mountPoint }) => mountPoint));
  const others = visibleMounts(mounts.all).filter(
    (mount) =>
      mount.deviceId === own.deviceId && mount !== own && !mounts.isBehindBlockingMount(mount.mountPoint),
  );
  const roots: Mount[] = [];
  for (const mount of [own, ...others].sort((a, b) => a.root.length - b.root.length))
    if (!roots.some((root) => reaches(root, mount, mountPoints))) roots.push(mount);
  return {
    roots: roots.map(({ mountPoint }) => files.locate(mountPoint)),
    mountPoints: [...mountPoints].map((point) => files.locate(point)),
    hasSubvolumes: own.type === "btrfs",
  };
}

/** Walks a filesystem in a worker, once however many alerts ask. */
export function scanSpace(host: Host, mount: Mount): SpaceScan {
  return host.once(`space of ${mount.id}`, () => {
    const input = JSON.stringify(planWalk(host, mount));
    const ended = runWorker(host, ["space"], { input }, (message) => {
      tallying.latest = message as SpaceUsage;
      for (const listener of tallying.listeners) listener(tallying.latest);
    }).then((result) => {
      if (result.outcome !== "timeout" && result.exitCode !== 0) throw runFailure("the count", result);
    });
    const tallying: SpaceScan = { latest: null, listeners: [], ended };
    return tallying;
  });
}

/** The worker's side. */
export function tallyForParent(host: Host): void {
  const walk = new DirectoryWalk(workerInput<WalkPlan>());
  const stores = storeDirectories(host);
  const shown = (path: string) => path.slice(host.files.root.length) || "/";
  const placesBy = (measure: Measure) =>
    largestPlaces(walk.roots, measure).map((place) => ({ ...place, path: shown(place.path) }));
  const report = (isFinished: boolean) => {
    const { bytes, inodes, refused, failed } = walk;
    const found = stores.flatMap(([keeper, path]) => {
      const entry = walk.find(path);
      return entry ? { keeper, path: shown(path), bytes: entry.bytes, inodes: entry.inodes } : [];
    });
    const places = { bytes: placesBy("bytes"), inodes: placesBy("inodes") };
    sendToParent({ bytes, inodes, places, stores: found, refused, failed, isFinished } satisfies SpaceUsage);
  };
  let due = 0;
  for (const _ of walk.steps()) {
    if (elapsedMs() < due) continue;
    report(false);
    due = elapsedMs() + Math.max(SHORTEST_PAUSE_MS, elapsedMs() * PAUSE_SHARE);
  }
  report(true);
}
