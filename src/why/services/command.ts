// The command has just been run for the alert. It is not run again, since it may do more than read.

import { levelSeverity } from "../../render/levels.ts";
import { commandName } from "../../sections/command/alerts.ts";
import type { CommandOptions } from "../../sections/command/options.ts";
import type { Explainer } from "../explainer.ts";
import { optionsOf } from "../steps.ts";

export const explain: Explainer = (inquiry, notes) => {
  const { host, subject } = inquiry;
  const source = host.configSource?.path ?? "the config";
  const named = optionsOf<CommandOptions>(inquiry, "command").filter((each) => commandName(each) === subject);
  const [options] = named;
  if (!options) return notes.say(`It is defined in ${source}.`);
  if (named.length > 1) {
    notes.say(`The figure is the output of one of the commands named ${subject} in ${source}:`);
    for (const { run } of named) for (const line of run.trim().split("\n")) notes.row("", line, { run });
    return;
  }
  notes.say(`The figure is the output of this command, from ${source}:`, { run: options.run });
  for (const line of options.run.trim().split("\n")) notes.row("", line);
  const [lowest] = options.levels;
  const ranges = [
    ...(lowest ? [`${levelSeverity(options, -Infinity)} below ${lowest.min}`] : []),
    ...options.levels.map(({ min }) => `${levelSeverity(options, min)} from ${min}`),
  ];
  if (ranges.length > 0) notes.say(`It is ${ranges.join(", ")}.`);
};
