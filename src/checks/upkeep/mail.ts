import type { Host } from "../../host/host.ts";
import type { Finding } from "../../model/finding.ts";
import type { ViewContext } from "../../model/source.ts";
import { type MailQueue, readMailQueues, stuckMails } from "../../probes/upkeep/mail-queue.ts";
import { formatRoughDuration } from "../../render/time.ts";
import { counted } from "../../render/units.ts";

type Backlog = Omit<MailQueue, "mails"> & { count: number; oldestAt: number | null };

const MOST_FILES_AT_LOGIN = 100;
const NAMES = { postfix: "Postfix", exim: "Exim" };

function backlogs(host: Host, mostFiles?: number): Backlog[] {
  return readMailQueues(host, mostFiles).map((queue) => {
    const { server, listing, gap } = queue;
    const stuck = stuckMails(queue, host.now());
    return { server, listing, gap, count: stuck.length, oldestAt: stuck[0]?.arrivedAt ?? null };
  });
}

export const section = "mail";

export function collect(host: Host): Backlog[] {
  return backlogs(host);
}

export function confirm(host: Host, stored: Backlog[]): Backlog[] {
  const fresh = backlogs(host, MOST_FILES_AT_LOGIN);
  return fresh.some(({ gap }) => gap) ? stored : fresh;
}

export function alerts(queues: Backlog[], _: unknown, { now }: ViewContext): Finding[] {
  return queues.flatMap(({ server, listing, gap, count, oldestAt }): Finding[] => {
    if (oldestAt === null) return [];
    const mails = `${gap ? "at least " : ""}${counted(count, "mail")} ${count === 1 ? "is" : "are"}`;
    return [
      {
        id: `mail:${server}`,
        severity: "warning",
        message: `${mails} stuck in ${NAMES[server]}'s queue`,
        detail: `the oldest has waited ${formatRoughDuration((now - oldestAt) / 1000)}`,
        next: listing,
        since: oldestAt,
      },
    ];
  });
}

export function unknowns(queues: Backlog[]): string[] {
  return queues.flatMap(({ server, gap, count }) => (gap && !count ? `${NAMES[server]}'s queue ${gap}` : []));
}
