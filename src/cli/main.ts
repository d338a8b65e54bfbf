import { killAndReapChildren, killChildren } from "../host/children.ts";
import { describeError } from "../host/errors.ts";
import { systemZone } from "../host/time-zone.ts";
import { WORKER_FLAG } from "../host/worker-flag.ts";
import { useTimeZone } from "../render/local-time.ts";
import { Arguments, parseArguments, UsageError } from "./arguments.ts";
import { COULD_NOT_TELL } from "./exit-status.ts";
import { Session } from "./session.ts";

type Loader = () => Promise<{ run(session: Session): Promise<number> }>;

/** The first of these that is named, as a command or as a flag, runs in place of the banner. */
const ACTIONS: Record<string, Loader> = {
  help: () => import("./commands/help.ts"),
  version: () => import("./commands/version.ts"),
  install: () => import("./commands/install.ts"),
  uninstall: async () => ({ run: (await import("./commands/install.ts")).undo }),
  why: () => import("./commands/why.ts"),
  changes: () => import("./commands/changes.ts"),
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

/** Children have process groups of their own, so a signal for ours would miss them. */
function killChildrenOnSignals(): void {
  process.on("exit", killChildren);
  for (const [signal, number] of Object.entries({ SIGHUP: 1, SIGINT: 2, SIGQUIT: 3, SIGTERM: 15 })) {
    process.on(signal, () => process.exit(128 + number));
  }
}

export interface Finished {
  exitCode: number;
  features: string[];
}

/** Runs the program. `self` is the command line that starts it again. */
export async function main(words: string[], self: string[]): Promise<Finished> {
  // No stack is ever printed, and errors such as "not installed" are routine.
  Error.stackTraceLimit = 0;
  killChildrenOnSignals();
  useTimeZone(systemZone(process.env));
  let session = new Session(new Arguments(), process.env, self);
  let exitCode: number;
  try {
    if (words[0] === WORKER_FLAG)
      exitCode = await (await import("./commands/worker.ts")).runTask(session, words.slice(1));
    else {
      session = new Session(parseArguments(words), process.env, self);
      exitCode = await (await chooseAction(session.args)()).run(session);
    }
  } catch (error) {
    session.output.complain(error instanceof Error ? error.message : describeError(error));
    exitCode = words.includes("--exit-status") ? COULD_NOT_TELL : error instanceof UsageError ? 2 : 1;
  }
  await killAndReapChildren();
  return { exitCode: words.includes("--motd") ? 0 : exitCode, features: session.features };
}
