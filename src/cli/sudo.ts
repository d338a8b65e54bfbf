import type { Host } from "../host/host.ts";

/** A command to suggest, as the caller must type it: whoever came through sudo needs it for the next step too. */
export function asCallerTypes({ uid, env }: Pick<Host, "uid" | "env">, command: string): string {
  return uid === 0 && env.SUDO_USER && !command.startsWith("sudo ") ? `sudo ${command}` : command;
}
