import { parseSince } from "../../config/times.ts";
import { requireLinux } from "../../host/host.ts";
import { STDOUT } from "../../host/terminal.ts";
import { findReader } from "../../probes/changes/reader.ts";
import { privateTimeline } from "../../probes/changes/record.ts";
import { readTimeline, type Timeline } from "../../probes/changes/timeline.ts";
import { BOLD, DIM } from "../../render/style.ts";
import { type Content, styled } from "../../render/text.ts";
import { formatDateTime } from "../../render/time.ts";
import { hidesAddresses } from "../../sections/changes/collect.ts";
import { LABELS, titleOf, toJson } from "../../sections/changes/view.ts";
import { UsageError } from "../arguments.ts";
import { recordsChanges } from "../records-changes.ts";
import type { Session } from "../session.ts";
import { openConfig, showProblems } from "../settings.ts";

const LIMIT_MS = 10_000;
const MOST = { bytes: 128 * 1024 ** 2, rows: 100_000 };

const MISSING = {
  logins: "Logins and reboots",
  packages: "Packages",
  samples: "Changes that samples find",
};

/** Without the section no sample records anything, so waiting for one would not help. */
function withRecordingOff(timeline: Timeline): Timeline {
  const reason = 'the config lacks "changes": true';
  return {
    ...timeline,
    gaps: timeline.gaps.map((gap) => (gap.source === "samples" ? { ...gap, reason } : gap)),
  };
}

function startOf(text: string, now: number): number {
  const time = parseSince(text, now);
  if (time === null)
    throw new UsageError(
      `--since takes a duration such as 7d or 12h, or a time such as 2026-01-31, not "${text}"`,
    );
  if (time > now) throw new UsageError(`--since: "${text}" lies in the future`);
  return time;
}

function linesOf({ events, gaps }: Timeline, title: string, now: number): Content[] {
  const rows = events.map(({ time, kind, message }): Content => {
    const when = formatDateTime(new Date(time), now).padEnd(17);
    return ["    ", styled(when, DIM), ` ${LABELS[kind].padEnd(10)} `, message];
  });
  return [
    styled(`${title}:`, BOLD),
    ...(rows.length > 0 ? rows : ["    No changes are on record."]),
    ...gaps.map(({ source, reason }) => styled(`${MISSING[source]} may be missing: ${reason}`, DIM)),
  ];
}

export async function run(session: Session): Promise<number> {
  const { args, output } = session;
  const { host, loaded } = await openConfig(session);
  const text = args.value("since");
  const since = text === undefined ? null : startOf(text, host.now());
  await showProblems(session, loaded);
  if (loaded.problems.errors.length > 0) return 2;
  requireLinux(host);
  host.resetDeadline(LIMIT_MS);
  const { config } = loaded;
  const request = {
    reader: await findReader(host),
    since,
    hidesAddresses: hidesAddresses(config),
    display: config.display,
    most: MOST,
    privateTimeline: privateTimeline(host),
  };
  const read = await readTimeline(host, request);
  const timeline = recordsChanges(config) ? read : withRecordingOff(read);
  const now = host.now();
  const title = since === null ? titleOf(timeline, now) : `Since ${formatDateTime(new Date(since), now)}`;
  if (args.has("json")) output.json(toJson(timeline));
  else output.lines(STDOUT, linesOf(timeline, title, now), config.display);
  return 0;
}
