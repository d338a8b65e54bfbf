import { Absent, describeError } from "../../host/errors.ts";
import type { Host } from "../../host/host.ts";
import { stateDirectory } from "../../host/state-directory.ts";
import { readState, updateState } from "../../host/state-file.ts";
import { isPublisher, publishState, withdrawState } from "../../host/state-public.ts";
import { DAY_MS } from "../../render/time.ts";
import type { Filesystem } from "../storage/filesystems/filesystem.ts";
import { accountChanges, readAccounts } from "./accounts.ts";
import { CONTAINERS } from "./containers.ts";
import { withCurrentUse } from "./disk-growth.ts";
import { ERROR_RATES } from "./error-rates.ts";
import { oomKills, unitChanges } from "./failures.ts";
import { sampledInventory } from "./inventory-store.ts";
import { ADDRESSES, ROUTES } from "./network.ts";
import { portChanges } from "./ports.ts";
import { CHANGE_RECORD, type ChangeRecord, type Cursor, timelineOf } from "./record.ts";
import type { Gap, ObservedChange, Span } from "./sampled-event.ts";
import { SETUP_SOURCES } from "./setup/index.ts";
import { type ChangeSource, MOST_SNAPSHOT_BYTES } from "./source.ts";
import { TIMELINE } from "./store.ts";
import { trimEvents, trimGaps } from "./trim.ts";
import { UNIT_FILES } from "./unit-files.ts";

/** Compares one source with the record, and gives the parts of the record that change. */
interface Step {
  name: string;
  label: string;
  read(host: Host, record: ChangeRecord, span: Span): Promise<Reading>;
}

type Reading = Partial<Omit<ChangeRecord, "gaps">> & { found: ObservedChange[]; gaps?: string[] };

function stepOf(source: ChangeSource): Step {
  const { name, label } = source;
  return {
    name,
    label,
    async read(host, { snapshots }, span) {
      const old = snapshots[name];
      const { snapshot, ...news } = await source.compare(host, source.isSnapshot(old) ? old : null, span);
      if (Buffer.byteLength(JSON.stringify(snapshot)) > MOST_SNAPSHOT_BYTES)
        throw new Error(`the snapshot of ${label} is too large to store`);
      return { ...news, snapshots: { ...snapshots, [name]: snapshot } };
    },
  };
}

/** Access comes first and the journal last, as the time may run out. */
const STEPS: Step[] = [
  {
    name: "accounts",
    label: "accounts",
    async read(host, record, span) {
      const accounts = readAccounts(host);
      return { accounts, found: await accountChanges(host, record.accounts ?? accounts, accounts, span) };
    },
  },
  ...[...SETUP_SOURCES, UNIT_FILES, CONTAINERS, ADDRESSES, ROUTES].map(stepOf),
  {
    name: "ports",
    label: "ports",
    async read(host, record, span) {
      const {
        ports: items,
        gaps: { ports: incomplete },
      } = await sampledInventory(host);
      if (!items) throw new Error(incomplete);
      const gaps = incomplete ? ["some ports of those who listen on most are left out"] : [];
      return { ...portChanges(host, record, { items, incomplete }, span), gaps };
    },
  },
  {
    name: "units",
    label: "failures of units",
    read: (host, { held }, span) => unitChanges(host, held, span),
  },
  { name: "oom", label: "OOM kills", read: async (host, _, span) => ({ found: await oomKills(host, span) }) },
  stepOf(ERROR_RATES),
];

/** It is empty at the first reading. A clock that comes back from the past does not replay the journal. */
function spanSince(cursor: Cursor | undefined, time: number): Span {
  const [last, latest] = cursor ?? [time, time];
  return { after: latest <= time ? latest : Math.min(last, time), time };
}

/** A source that fails keeps its snapshot and its cursor, so the next sample makes up for it. */
async function nextRecord(
  host: Host,
  old: ChangeRecord,
  filesystems: Filesystem[],
  faults: string[],
): Promise<ChangeRecord> {
  const sampled = host.now();
  const sinceLast = { after: Math.min(old.sampled ?? sampled, sampled), time: sampled };
  const tick = old.tick + Math.min(sampled - sinceLast.after, DAY_MS);
  let record = { ...old, tick, disks: withCurrentUse(old.disks, filesystems, sinceLast) };
  let observed: ObservedChange[] = [];
  const missed: Omit<Gap, "seen">[] = [];
  for (const { name, label, read } of STEPS) {
    const [cursor, time] = [old.cursors[name], host.now()];
    try {
      const { found, gaps = [], ...snapshot } = await read(host, record, spanSince(cursor, time));
      const cursors: ChangeRecord["cursors"] = {
        ...record.cursors,
        [name]: [time, Math.max(time, cursor?.[1] ?? time)],
      };
      record = { ...record, ...snapshot, cursors };
      observed = observed.concat(found);
      missed.push(...gaps.map((reason) => ({ topic: name, reason })));
    } catch (error) {
      if (error instanceof Absent) continue;
      faults.push(describeError(error));
      // The error itself may name what only root may know.
      missed.push({ topic: name, reason: `${label} could not be read`, isFailure: true });
    }
  }
  const seen = host.now();
  const { events, gaps } = trimEvents(
    [...record.events, ...observed.map((found) => ({ ...found, seen, tick }))],
    tick,
  );
  // A source that can be read again has made up for its failure.
  const allGaps = [
    ...old.gaps.filter(({ isFailure }) => !isFailure),
    ...gaps,
    ...missed.map((gap) => ({ ...gap, seen })),
  ];
  return { ...record, sampled: seen, events, gaps: trimGaps(allGaps, seen) };
}

/** Compares the host with the last snapshot, and stores what has changed. */
export async function recordChanges(host: Host, filesystems: Filesystem[]): Promise<void> {
  const directory = stateDirectory(host);
  if (host.platform !== "linux" || directory === null) return;
  const old = readState(directory, CHANGE_RECORD) ?? CHANGE_RECORD.decode({});
  const faults: string[] = [];
  let record = await nextRecord(host, old, filesystems, faults);
  await updateState(host, directory, CHANGE_RECORD, (stored) => {
    // Another sample has finished meanwhile, and what we saw may be older than what it did.
    if (stored.sampled !== old.sampled) record = stored;
    return { ...record, inventory: stored.inventory };
  });
  const timeline = timelineOf(record);
  if (isPublisher(host)) await publishState(host, TIMELINE, timeline);
  else await updateState(host, directory, TIMELINE, () => timeline);
  if (faults.length > 0) throw new Error([...new Set(faults)].join("; "));
}

/** With the section off, other users are told nothing more. The private record stays. */
export function withdrawChanges(host: Host): void {
  if (isPublisher(host)) withdrawState(host, TIMELINE);
}
