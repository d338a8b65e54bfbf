// Runs the parts of the reboot check side by side, and sums them up.

import type { Config } from "../config/config.ts";
import { ALERTS } from "../config/layout.ts";
import { Absent, describeError, refusalOf } from "../host/errors.ts";
import { type Host, isSystemdRunning } from "../host/host.ts";
import { type Alert, mostUrgentFirst, type Verdict } from "../model/finding.ts";
import { ignoring } from "../model/ignoring.ts";
import { withSnoozes } from "../model/snooze.ts";
import { isContainer } from "../probes/machine/guest.ts";
import { runningSnoozes } from "../probes/snoozes.ts";
import { firstOfEach } from "../util/lists.ts";
import { type Outlook, RETURNING, type RebootContext, type RebootPart } from "./reboot-part.ts";

export interface Forecast extends Required<Omit<Outlook, "findings">>, Pick<Verdict, "alerts" | "snoozed"> {}

async function outlookOf(host: Host, name: string, work: () => ReturnType<RebootPart>): Promise<Outlook> {
  try {
    return await host.deadline.limit(Promise.resolve(work()), "no answer in time");
  } catch (error) {
    if (host.uid !== 0 && refusalOf(error)) return { findings: [], needsRoot: [name] };
    const isNone = error instanceof Absent && !refusalOf(error);
    return { findings: [], unchecked: isNone ? [] : [`${name} (${describeError(error)})`] };
  }
}

function ofTheWholeHost(host: Host): Outlook {
  return {
    findings: [],
    unchecked: isSystemdRunning(host) ? [] : ["what starts at boot, since systemd is not running"],
    unknowable: [
      isContainer(host.files) ? "whether this container is started again" : "whether the boot loader works",
    ],
  };
}

function ignoredIn({ layout, sections }: Config): string[] {
  const options = layout.find(({ section }) => section === ALERTS)?.options ?? sections[ALERTS];
  return (options as { ignore?: string[] } | undefined)?.ignore ?? [];
}

/** It ends by the host's deadline, and a part that fails costs no other. `pending` holds the names of those at work. */
export async function foresee(
  host: Host,
  config: Config,
  parts: Record<string, RebootPart>,
  context: RebootContext,
  pending = new Set<string>(),
): Promise<Forecast> {
  const running = Object.entries(parts).map(([name, part]) => {
    pending.add(name);
    return outlookOf(host, name, () => part(host, context)).finally(() => pending.delete(name));
  });
  const outlooks = [...(await Promise.all(running)), ofTheWholeHost(host)];
  const all = (key: "unchecked" | "needsRoot" | "unknowable") => [
    ...new Set(outlooks.flatMap((each) => each[key] ?? [])),
  ];
  const total = (noun: (typeof RETURNING)[number]) =>
    outlooks.reduce((sum, each) => sum + (each.returning?.[noun] ?? 0), 0);

  const isIgnored = await ignoring(ignoredIn(config));
  const found = outlooks.flatMap(({ findings }) => findings).sort(mostUrgentFirst);
  const distinct = firstOfEach(found, ({ id }) => id).filter(
    ({ id, sameAs }) => !found.some((other) => other.id === sameAs && other.id !== id),
  );
  const kept = distinct
    .filter((each) => !isIgnored(each))
    .map((each): Alert => ({ ...each, section: "reboot" }));
  const { own, roots } = runningSnoozes(host);
  const { alerts, snoozed } = withSnoozes(
    { severity: "ok", alerts: kept, snoozed: [], gaps: [], needsRoot: [] },
    [...own, ...roots],
  );
  return {
    alerts,
    snoozed,
    returning: Object.fromEntries(RETURNING.map((noun) => [noun, total(noun)])),
    unchecked: all("unchecked"),
    needsRoot: all("needsRoot"),
    unknowable: all("unknowable"),
  };
}
