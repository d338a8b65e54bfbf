import { type Finding, finding, levelFinding } from "../../model/finding.ts";
import { plainText } from "../../render/text.ts";
import type { CommandOutput } from "./collect.ts";
import type { CommandOptions } from "./options.ts";

export function commandName({ key, title }: CommandOptions): string {
  return key.trim() || title || "a command's output";
}

export function alerts({ lines, number }: CommandOutput, options: CommandOptions): Finding[] {
  const name = commandName(options);
  if (number === null && options.levels.length > 0)
    return finding(`command:${name}`, "warning", () => ({
      message: `${name} is not a number, so its levels do not apply`,
      detail: "make the command print the number alone",
      next: "sysstatus --only command",
    }));
  return levelFinding(`command:${name}`, options, number, () => ({
    message: `${name} is at ${lines.map(plainText).join(" ").trim()}`,
    next: "sysstatus --only command",
  }));
}
