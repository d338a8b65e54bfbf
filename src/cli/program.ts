import { killAndReapChildren, killChildren } from "../host/children.ts";
import { describeError } from "../host/errors.ts";
import { STDOUT, write } from "../host/terminal.ts";
import { systemZone } from "../host/time-zone.ts";
import { WORKER_FLAG } from "../host/worker-flag.ts";
import { useTimeZone } from "../render/local-time.ts";
import { Arguments, parseArguments, UsageError } from "./arguments.ts";
import { asksForNagios, COULD_NOT_TELL } from "./exit-status.ts";
import { Session } from "./session.ts";

export type Loader = () => Promise<{ run(session: Session): Promise<number> }>;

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

/** Runs one action or worker task, and leaves no child behind. */
export async function runProgram(
  words: string[],
  self: string[],
  chooseAction: (args: Arguments) => Loader,
): Promise<Finished> {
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
    const reason = error instanceof Error ? error.message : describeError(error);
    const isNagios = asksForNagios(words);
    if (isNagios) write(STDOUT, (await import("../formats/nagios.ts")).failure(reason));
    else session.output.complain(reason);
    const givesVerdict =
      isNagios ||
      words.includes("--exit-status") ||
      [words[0], session.args.command?.name].includes("reboot-check");
    exitCode = givesVerdict ? COULD_NOT_TELL : error instanceof UsageError ? 2 : 1;
  }
  await killAndReapChildren();
  return { exitCode: words.includes("--motd") ? 0 : exitCode, features: session.features };
}
