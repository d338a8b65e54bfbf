import type { Host } from "../host/host.ts";
import { quotedWord } from "../util/shell.ts";

const QUOTED = /'[^']*'|"(?:\\.|[^"\\])*"|\\./g;
/** These only sift what the command before them prints. */
const FILTER = /\| *(?:sort|head|tail|grep)\b/g;
/** What the caller's own shell would do, without root: further commands, redirections and globs. */
const SHELL_WORK = /[|&;<>*?[(`~\n]/;

/** A command to suggest, as the caller must type it: whoever came through sudo needs it for the next step too. */
export function asCallerTypes({ uid, env }: Pick<Host, "uid" | "env">, command: string): string {
  if (uid !== 0 || !env.SUDO_USER || command.startsWith("sudo ")) return command;
  const needsShell = SHELL_WORK.test(command.replace(QUOTED, "").replace(FILTER, ""));
  return needsShell ? `sudo sh -c ${quotedWord(command)}` : `sudo ${command}`;
}
