import hook from "../../contrib/motd/50-sysstatus?raw";
import snippet from "../../contrib/motd/sysstatus.sh?raw";
import { quotedWord } from "../util/shell.ts";

/** The line of each script that names the program. */
const PROGRAM_LINE = /^([ \t]*set --) (.*) # the program$/m;

function withProgram(script: string, program: readonly string[]): string {
  const words = program.map(quotedWord).join(" ");
  return script.replace(PROGRAM_LINE, (_, start) => `${start} ${words} # the program`);
}

export const hookScript = (program: readonly string[]) => withProgram(hook, program);
export const profileScript = (program: readonly string[]) => withProgram(snippet, program);

/** The command line that an installed script runs; null if the script is not one of ours. */
export function programIn(script: string): string[] | null {
  const words = PROGRAM_LINE.exec(script)?.[2]?.match(/(?:'[^']*'|\\'|[^\s'])+/g);
  return words?.map((word) => word.replace(/'([^']*)'|\\(')/g, "$1$2")) ?? null;
}
