import { elapsedMs } from "../../../host/deadline.ts";
import { DirectoryWalk, type WalkPlan } from "../../../host/directory-walk.ts";
import { type Host, runFailure } from "../../../host/host.ts";
import type { Mount } from "../../../host/mounts.ts";
import { runWorker, sendToParent, workerInput } from "../../../host/worker.ts";
import { largestPlaces, type Measure, type Place } from "./places.ts";
import { planWalk } from "./plan.ts";
import { type Keeper, storeDirectories } from "./stores.ts";

/** What a walk of one filesystem has found so far. */
export interface Tally extends Record<Measure, number> {
  places: Record<Measure, Place[]>;
  stores: ({ keeper: Keeper; path: string } & Record<Measure, number>)[];
  refused: number;
  failed: number;
  isFinished: boolean;
}

export interface Tallying {
  latest: Tally | null;
  listeners: ((tally: Tally) => void)[];
  /** Fails if the worker did, but not if the time was up. */
  ended: Promise<void>;
}

const SHORTEST_PAUSE_MS = 150;
/** Reports grow rarer, so that a long walk stays within what a worker may send. */
const PAUSE_SHARE = 0.04;

/** Walks a filesystem in a worker, once however many alerts ask. */
export function tallySpace(host: Host, mount: Mount): Tallying {
  return host.once(`space of ${mount.id}`, () => {
    const input = JSON.stringify(planWalk(host, mount));
    const ended = runWorker(host, ["space"], { input }, (message) => {
      tallying.latest = message as Tally;
      for (const listener of tallying.listeners) listener(tallying.latest);
    }).then((result) => {
      if (result.outcome !== "timeout" && result.exitCode !== 0) throw runFailure("the count", result);
    });
    const tallying: Tallying = { latest: null, listeners: [], ended };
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
    sendToParent({ bytes, inodes, places, stores: found, refused, failed, isFinished } satisfies Tally);
  };
  let due = 0;
  for (const _ of walk.steps()) {
    if (elapsedMs() < due) continue;
    report(false);
    due = elapsedMs() + Math.max(SHORTEST_PAUSE_MS, elapsedMs() * PAUSE_SHARE);
  }
  report(true);
}
