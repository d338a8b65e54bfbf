import { type Finding, levelFinding } from "../../model/finding.ts";
import { plainText } from "../../render/text.ts";
import type { CommandOutput } from "./collect.ts";
import type { CommandOptions } from "./options.ts";

export function alerts({ key, lines, number }: CommandOutput, options: CommandOptions): Finding[] {
  const name = key.trim() || options.title || "a command's output";
  return levelFinding(`command:${name}`, options, number, () => ({
    message: `${name} is at ${lines.map(plainText).join(" ").trim()}`,
    next: "sysstatus --only command",
  }));
}
