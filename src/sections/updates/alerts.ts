import { type Finding, finding } from "../../model/finding.ts";
import type { Updates } from "../../probes/packages/pending.ts";
import { levelSeverity } from "../../render/levels.ts";
import { counted } from "../../render/units.ts";
import type { UpdatesOptions } from "./options.ts";

export function alerts({ pending, security }: Updates, options: UpdatesOptions): Finding[] {
  const sentence = (count: number, noun: string) =>
    `${counted(count, noun)} ${count === 1 ? "is" : "are"} pending`;
  return [
    ...finding(levelSeverity(options.security, security), () => sentence(security ?? 0, "security update")),
    ...finding(levelSeverity(options.pending, pending), () => sentence(pending, "update")),
  ];
}
