import type { DisplayOptions } from "../../config/display-options.ts";
import { describeError } from "../../host/errors.ts";
import type { Host } from "../../host/host.ts";
import type { Change } from "../../model/change.ts";
import { DAY_MS } from "../../render/time.ts";
import type { Login } from "../machine/last-line.ts";
import { bootTime } from "../machine/system.ts";
import { type Period, readPeriod } from "./logins.ts";
import { packageChanges } from "./packages.ts";
import type { Reader } from "./reader.ts";
import { type Timeline as StoredTimeline, storedChanges } from "./store.ts";

export interface Timeline {
  since: number;
  /** Whose previous login `since` is; null for any other period. */
  user: string | null;
  /** Oldest first. */
  events: Change[];
  /** Why events may be missing. */
  gaps: { source: "logins" | "packages" | "samples"; reason: string }[];
  /** Why samples that did run may have missed something: a source failed, or there was too much. */
  shortfall?: "failure" | "limit";
}

export interface Request {
  reader: Reader | null;
  /** Null for the reader's previous login. */
  since: number | null;
  hidesAddresses: boolean;
  display: DisplayOptions;
  /** Of each package log, and of `last`. */
  most: { bytes: number; rows: number };
  /** With the details that are for root alone. No banner may have them, since it can be shown to others. */
  privateTimeline?: StoredTimeline | null;
}

function loginChange({ user, tty, from, start }: Login, hidesAddresses: boolean): Change {
  const place = from === null ? ` on ${tty}` : hidesAddresses ? "" : ` from ${from}`;
  return { kind: "login", time: Date.parse(start), subject: user, message: `${user} logged in${place}` };
}

/** Everything that happened in a period. A source that fails does not affect the others. */
export async function readTimeline(host: Host, request: Request): Promise<Timeline> {
  const { reader, most } = request;
  const gaps: Timeline["gaps"] = [];
  const period = await readPeriod(host, reader, request.since, most.rows).catch((error: unknown): Period => {
    gaps.push({ source: "logins", reason: describeError(error) });
    const since = request.since ?? host.now() - DAY_MS;
    return { since, user: null, logins: [], hasBoot: false, isCutShort: false };
  });
  const { since, user } = period;
  const hasRecords = gaps.length === 0;
  if (period.isCutShort) gaps.push({ source: "logins", reason: `only the newest ${most.rows} were read` });

  const readReboots = async () => {
    if (!period.hasBoot && !period.isCutShort && (bootTime(host) ?? -1) < since) return [];
    const { rebootChanges } = await import("./reboots.ts");
    return rebootChanges(host, since, hasRecords).catch(() => rebootChanges(host, since, false));
  };
  const [reboots, packages, stored] = await Promise.all([
    readReboots(),
    packageChanges(host, since, most.bytes),
    storedChanges(host, since, request.display, request.privateTimeline),
  ]);
  gaps.push(...packages.gaps.map((reason) => ({ source: "packages", reason }) as const));
  if (stored.unavailable) gaps.push({ source: "samples", reason: stored.unavailable });
  gaps.push(...stored.gaps.map((reason) => ({ source: "samples", reason }) as const));

  const logins = period.logins.map((login) => loginChange(login, request.hidesAddresses));
  const logged = [...logins, ...packages.events, ...reboots].reverse();
  const now = host.now();
  const events = [...logged, ...stored.events].filter(({ time }) => time <= now);
  const shortfall = stored.hasFailed ? "failure" : stored.gaps.length > 0 ? "limit" : undefined;
  return { since, user, events: events.sort((a, b) => a.time - b.time), gaps, shortfall };
}
