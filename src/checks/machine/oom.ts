import { Absent } from "../../host/errors.ts";
import { type Host, requireLinux } from "../../host/host.ts";
import type { Finding } from "../../model/finding.ts";
import type { CacheTriggers, ViewContext } from "../../model/source.ts";
import { requireJournal } from "../../probes/journal.ts";
import {
  type OomKill,
  oomKillCount,
  readAllOomKills,
  usersKillCount,
  whereKilled,
  withoutUsersOwn,
} from "../../probes/machine/oom.ts";
import { uptimeSeconds } from "../../probes/machine/system.ts";
import { DAY_MS, formatAge } from "../../render/time.ts";
import { counted, formatSize } from "../../render/units.ts";
import { groupBy } from "../../util/lists.ts";
import { shellOperands, shellWord } from "../../util/shell.ts";

export interface Kills {
  logged: OomKill[];
  /** Kills of the last day that only the kernel's counter tells of. */
  unnamed: number;
}

export const section = "memory";
export const cacheSeconds = 900;

const isFirstDay = (host: Host) => (uptimeSeconds(host) ?? Infinity) * 1000 < DAY_MS;

export function cacheTriggers(host: Host): CacheTriggers {
  requireLinux(host);
  const count = oomKillCount(host);
  // A reboot clears the counter, so on the first day the journal is asked about the boot before.
  if (count === null || (count === 0 && !isFirstDay(host))) throw new Absent("nothing was killed");
  requireJournal(host);
  return { dropOnChange: String(count > 0), refreshOnChange: String(count) };
}

/** The counter has no times, but on the first day all of its kills are recent. */
export function fallback(host: Host): Kills | null {
  const count = host.platform === "linux" && isFirstDay(host) ? oomKillCount(host) : null;
  const unnamed = count ? count - usersKillCount(host) : 0;
  return unnamed > 0 ? { logged: [], unnamed } : null;
}

export async function collect(host: Host): Promise<Kills> {
  cacheTriggers(host);
  const logged = await readAllOomKills(host, host.now() - DAY_MS);
  return (logged.length === 0 && fallback(host)) || { logged: withoutUsersOwn(logged), unnamed: 0 };
}

function logCommand({ container, unit }: OomKill): string {
  if (container?.name) return `${container.engine} logs --tail 50 ${shellOperands(container.name)}`;
  return unit ? `journalctl -e -u ${shellWord(unit)}` : "journalctl -e -p err _TRANSPORT=kernel";
}

function victimFinding(last: OomKill, all: OomKill[], { now, display }: ViewContext): Finding {
  const { victim, container, limitBytes, time } = last;
  const place = whereKilled(last);
  const repeats = all.length > 1 ? ` ${all.length} times, last` : "";
  const limit = limitBytes === null ? null : `at a limit of ${formatSize(limitBytes, display)}`;
  return {
    id: `oom:${victim}`,
    severity: all.every(({ isAtLimit }) => isAtLimit) ? "warning" : "critical",
    message: `${victim} was killed for lack of memory${repeats} ${formatAge(time, now)}`,
    detail: [place && `in ${place}`, limit].filter(Boolean).join(", ") || null,
    next: logCommand(last),
    since: time,
    ...(container?.name && { sameAs: `container:${container.name}` as const }),
  };
}

export function alerts({ logged, unnamed }: Kills, _: unknown, context: ViewContext): Finding[] {
  if (unnamed > 0) {
    const message = `${counted(unnamed, "process was", "processes were")} killed for lack of memory since boot`;
    return [{ id: "oom:system", severity: "warning", message, next: "dmesg | grep -i 'killed process'" }];
  }
  const recent = logged.filter(({ time }) => context.now - time < DAY_MS);
  return [
    ...groupBy(recent, ({ victim, container }) => `${victim}/${container?.name ?? ""}`).values(),
  ].flatMap((kills) => (kills[0] ? victimFinding(kills[0], kills, context) : []));
}
