import { orNull } from "../host/errors.ts";
import { WORKER_FLAG } from "../host/worker-flag.ts";
import { parseArguments } from "./arguments.ts";
import { BANNER_FLAGS, COMMON_FLAGS } from "./flags.ts";
import { type Finished, runProgram } from "./program.ts";

function namesAction(words: string[]): boolean {
  const args = words[0] === WORKER_FLAG ? null : orNull(() => parseArguments(words));
  if (!args) return false;
  const flags = [...COMMON_FLAGS, ...BANNER_FLAGS];
  return args.command !== null || flags.some(({ name, isAction }) => isAction && args.has(name));
}

/** Runs the program. `self` is the command line that starts it again. A login loads only the banner and its workers. */
export async function main(words: string[], self: string[]): Promise<Finished> {
  // The hook turns Bun's compiler off for this process alone. Workers, plugins and commands may run for long.
  delete process.env.BUN_JSC_useJIT;
  if (namesAction(words)) return (await import("./actions.ts")).main(words, self);
  return runProgram(words, self, () => () => import("./commands/show.ts"));
}
