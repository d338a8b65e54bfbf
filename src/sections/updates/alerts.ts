import { type Finding, levelFinding } from "../../model/finding.ts";
import type { Updates } from "../../probes/packages/pending.ts";
import { counted } from "../../render/units.ts";
import type { UpdatesOptions } from "./options.ts";

export function alerts({ pending, security }: Updates, options: UpdatesOptions): Finding[] {
  const sentence = (noun: string) => (count: number) =>
    `${counted(count, noun)} ${count === 1 ? "is" : "are"} pending`;
  return [
    ...levelFinding("updates:security", options.security, security, sentence("security update")),
    ...levelFinding("updates:pending", options.pending, pending, sentence("update")),
  ];
}
