import { type Finding, levelFinding } from "../../model/finding.ts";
import { plainText } from "../../render/text.ts";
import type { CommandOutput } from "./collect.ts";
import type { CommandOptions } from "./options.ts";

export function commandName({ key, title }: CommandOptions): string {
  return key.trim() || title || "a command's output";
}

export function alerts({ lines, number }: CommandOutput, options: CommandOptions): Finding[] {
  const name = commandName(options);
  return levelFinding(`command:${name}`, options, number, () => ({
    message: `${name} is at ${lines.map(plainText).join(" ").trim()}`,
    next: "sysstatus --only command",
  }));
}
