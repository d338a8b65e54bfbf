// All that is not the banner. For Node this is a bundle of its own, with its own copy of every module.
import type { Arguments } from "./arguments.ts";
import { type Finished, type Loader, runProgram } from "./program.ts";

/** The first of these that is named, as a command or as a flag, runs in place of the banner. */
const ACTIONS: Record<string, Loader> = {
  help: () => import("./commands/help.ts"),
  "help-all": () => import("./commands/help.ts"),
  version: () => import("./commands/version.ts"),
  install: () => import("./commands/install.ts"),
  uninstall: async () => ({ run: (await import("./commands/install.ts")).undo }),
  why: () => import("./commands/why.ts"),
  changes: () => import("./commands/changes.ts"),
  "reboot-check": () => import("./commands/reboot-check.ts"),
  sample: () => import("./commands/sample.ts"),
  snooze: () => import("./commands/snooze.ts"),
  unsnooze: async () => ({ run: (await import("./commands/snooze.ts")).undo }),
  plugin: () => import("./commands/plugin.ts"),
  import: () => import("./commands/import.ts"),
  completions: () => import("./commands/completions.ts"),
  doctor: () => import("./commands/doctor.ts"),
  "default-config": () => import("./commands/default-config.ts"),
  check: () => import("./commands/check.ts"),
  "print-config": () => import("./commands/print-config.ts"),
  "list-fields": () => import("./commands/list-fields.ts"),
  watch: () => import("./commands/watch.ts"),
};

function chooseAction(args: Arguments): Loader {
  const named = Object.entries(ACTIONS).find(([name]) => args.has(name) || args.command?.name === name);
  return named?.[1] ?? (() => import("./commands/show.ts"));
}

export function main(words: string[], self: string[]): Promise<Finished> {
  return runProgram(words, self, chooseAction);
}
