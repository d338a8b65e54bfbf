import type { Host } from "../host/host.ts";
import { stateDirectory } from "../host/state-directory.ts";
import { readState, type StateFormat, updateState } from "../host/state-file.ts";
import { readPublishedState, updatePublishedState } from "../host/state-public.ts";
import { isRunning, type Snooze } from "../model/snooze.ts";
import { isoTime } from "../render/time.ts";
import { isRecord } from "../util/lists.ts";

/** The clock may be wrong, so a snooze is not dropped for its date alone, but only when there are many such. */
const MOST_ENDED = 50;

function decodeOne(entry: unknown): Snooze[] {
  if (!isRecord(entry)) return [];
  const { id, severity, message } = entry;
  const [from, until] = [Date.parse(String(entry.from)), Date.parse(String(entry.until))];
  if (typeof id !== "string" || (severity !== "warning" && severity !== "critical")) return [];
  return from < until ? [{ id, severity, message: String(message ?? ""), from, until }] : [];
}

/** The file is `{"version": 1, "snoozes": [{id, severity, message, from, until}, …]}`, oldest first. */
const SNOOZES: StateFormat<Snooze[]> = {
  name: "snoozes.json",
  version: 1,
  decode: ({ snoozes }) => (Array.isArray(snoozes) ? snoozes.flatMap(decodeOne) : []),
  encode: (snoozes) => ({
    snoozes: snoozes.map((each) => ({ ...each, from: isoTime(each.from), until: isoTime(each.until) })),
  }),
};

function usersSnoozes(host: Host): Snooze[] | null {
  const directory = stateDirectory(host);
  return directory === null ? null : readState(directory, SNOOZES);
}

/** Those in force: the caller's own, and for another user root's as well. A later release's file hides nothing. */
export function runningSnoozes(host: Host): { own: Snooze[]; roots: Snooze[] } {
  const running = (snoozes: Snooze[] | null) => snoozes?.filter((each) => isRunning(each, host.now())) ?? [];
  const published = running(readPublishedState(host, SNOOZES));
  return host.uid === 0
    ? { own: published, roots: [] }
    : { own: running(usersSnoozes(host)), roots: published };
}

/** Changes the caller's own. Root's have one place, whatever the environment says, since logins must find them. */
export async function changeSnoozes(host: Host, change: (snoozes: Snooze[]) => Snooze[]): Promise<void> {
  const bounded = (snoozes: Snooze[]) => {
    const changed = change(snoozes);
    const dropped = changed.filter((each) => !isRunning(each, host.now())).slice(0, -MOST_ENDED);
    return changed.filter((each) => !dropped.includes(each));
  };
  if (host.uid === 0) return updatePublishedState(host, SNOOZES, bounded);
  const directory = stateDirectory(host);
  if (directory === null) throw new Error("there is no private directory to keep them in");
  await updateState(host, directory, SNOOZES, bounded);
}
