import { type Figure, figure, timeFigure } from "../../model/figure.ts";
import { type Finding, finding, levelFinding } from "../../model/finding.ts";
import { listingCommand } from "../../probes/upkeep/packages/managers.ts";
import type { Updates } from "../../probes/upkeep/packages/pending.ts";
import { counted } from "../../render/units.ts";
import type { UpdatesOptions } from "./options.ts";

const countedAre = (count: number, noun: string) => `${counted(count, noun)} ${count === 1 ? "is" : "are"}`;

export function alerts(
  { manager, pending, security, unfinished }: Updates,
  options: UpdatesOptions,
): Finding[] {
  const wording = (noun: string, detail: string | null) => (count: number) => ({
    message: `${countedAre(count, noun)} pending`,
    detail,
    next: listingCommand(manager),
  });
  return [
    ...finding("packages:unfinished", unfinished ? "warning" : "ok", () => ({
      message: `${countedAre(unfinished ?? 0, "package")} not fully installed or removed`,
      next: "dpkg --audit",
    })),
    ...levelFinding(
      "updates:security",
      options.security,
      security,
      wording("security update", pending === security ? null : `of ${pending} in all`),
    ),
    ...levelFinding(
      "updates:pending",
      options.pending,
      pending,
      wording("update", security === 0 ? "none for security" : null),
    ),
  ];
}

export function figures({ pending, security, lists_changed_at }: Updates): Figure[] {
  return [
    ...figure("updates_pending", pending),
    ...figure("security_updates_pending", security),
    ...timeFigure("package_lists_timestamp_seconds", lists_changed_at),
  ];
}
