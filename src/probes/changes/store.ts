// What a login reads of the samples. The rest of the record is in record.ts, which only `sample` loads.

import { type DisplayOptions, displayOptions } from "../../config/display-options.ts";
import type { Host } from "../../host/host.ts";
import { stateDirectory } from "../../host/state-directory.ts";
import { readState, type StateFormat } from "../../host/state-file.ts";
import { readPublishedState } from "../../host/state-public.ts";
import type { Change, StoredChanges } from "../../model/change.ts";
import { DAY_MS, formatAge } from "../../render/time.ts";
import { formatSize } from "../../render/units.ts";
import { groupBy } from "../../util/lists.ts";
import { type DiskUse, growthSince, validDisks } from "./disk-growth.ts";
import { type Gap, mergeRepeats, type SampledEvent, validEvents, validGaps } from "./sampled-event.ts";

export interface Timeline {
  /** When the last sample ran. */
  sampled: number | null;
  events: SampledEvent[];
  disks: DiskUse[];
  gaps: Gap[];
}

export const TIMELINE: StateFormat<Timeline> = {
  name: "changes.json",
  version: 1,
  decode: ({ sampled, events, disks, gaps }) => ({
    sampled: Number.isFinite(sampled) ? Number(sampled) : null,
    events: validEvents(events),
    disks: validDisks(disks),
    gaps: validGaps(gaps),
  }),
  encode: ({ sampled, events, disks, gaps }) => ({ sampled, events, disks, gaps }),
};

const MAYBE_EARLIER = " (perhaps earlier)";
const EARLIER = " (from earlier)";

/** Root's, or else that of the user's own samples. */
function readTimeline(host: Host): Timeline | null {
  const published = readPublishedState(host, TIMELINE);
  const directory = published?.sampled ? null : stateDirectory(host);
  const own = directory === null ? null : readState(directory, TIMELINE);
  return own?.sampled ? own : published;
}

/**
 * An event that was stored after `since` is reported, because no earlier login could show it. If it happened before
 * `since`, or may have, its message says so.
 */
function describeEvent(event: SampledEvent, since: number, times = ""): Change {
  const { kind, subject, action, after, time, seen, outcome, importance, isByUser } = event;
  const caveat = time < since ? EARLIER : after < since && !event.count ? MAYBE_EARLIER : "";
  const message = `${event.message}${times}${outcome ? `, ${outcome}` : ""}${caveat}`;
  return {
    kind,
    subject,
    action,
    message,
    importance,
    isByUser,
    time: time < since ? seen : time,
    ...(after < time && { after }),
  };
}

/** Only the repeats that surely came after `since` are counted. */
function describeRepeats(repeats: SampledEvent[], since: number): Change {
  const all = mergeRepeats(repeats);
  const inPeriod = repeats.filter(({ time }) => time >= since);
  const certainCount = inPeriod.reduce((sum, { after, count = 1 }) => sum + (after < since ? 1 : count), 0);
  const count = all.time < since ? (all.count ?? 1) : certainCount;
  const isExact = inPeriod.every(({ after }) => after >= since);
  return describeEvent(all, since, count > 1 ? ` ${isExact ? "" : "at least "}${count} times` : "");
}

/** "Port 80 is new, but has closed again" needs no second event for the closing. */
function withoutToldClosings(events: SampledEvent[]): SampledEvent[] {
  const told = new Set<string>();
  return events.filter(({ kind, subject, action, outcome, isByUser }) => {
    if (kind !== "port") return true;
    if (outcome) told.add(`${subject} ${isByUser}`);
    return action !== "closed" || !told.delete(`${subject} ${isByUser}`);
  });
}

function describeGrowth(disk: DiskUse, since: number, display: DisplayOptions): Change[] {
  const growth = growthSince(disk, since);
  if (!growth) return [];
  const { bytes, after, time } = growth;
  const message = `${disk.mount} grew by ${formatSize(bytes, display)}${after < since ? MAYBE_EARLIER : ""}`;
  return [{ kind: "disk", subject: disk.mount, action: "grew", message, time, after }];
}

/** What samples have found since then. `own` is read in place of the published timeline, if that is of the same sample. */
export function storedChanges(
  host: Host,
  since: number,
  display = displayOptions.fallback,
  own: Timeline | null = null,
): StoredChanges {
  const shared = readTimeline(host);
  const timeline = own && own.sampled === shared?.sampled ? own : shared;
  const none = (unavailable: string) => ({ events: [], gaps: [], hasFailed: false, unavailable });
  if (!timeline) return none("the samples are on a share, or from a later release");
  if (!timeline.sampled) return none("no sample has run yet");
  const now = host.now();
  const unseen = withoutToldClosings(timeline.events.filter(({ seen }) => seen > since));
  const repeating = groupBy(
    unseen.filter(({ count }) => count),
    ({ kind, subject }) => `${kind} ${subject}`,
  );
  const events = [
    ...unseen.filter(({ count }) => !count).map((event) => describeEvent(event, since)),
    ...[...repeating.values()].map((repeats) => describeRepeats(repeats, since)),
    ...timeline.disks.flatMap((disk) => describeGrowth(disk, since, display)),
  ];
  return {
    events: events.filter(({ time }) => time <= now).sort((a, b) => a.time - b.time),
    gaps: timeline.gaps.filter(({ seen }) => seen > since).map(({ reason }) => reason),
    hasFailed: timeline.gaps.some(({ isFailure }) => isFailure),
    unavailable:
      now - timeline.sampled > DAY_MS ? `the last sample ran ${formatAge(timeline.sampled, now)}` : null,
  };
}
