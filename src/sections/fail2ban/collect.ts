import { Absent } from "../../host/errors.ts";
import { type Host, requireLinux } from "../../host/host.ts";
import type { CacheTriggers } from "../../model/source.ts";
import { CLIENT, type Jail, readJails } from "../../probes/network/fail2ban.ts";
import type { Fail2banOptions } from "./options.ts";

const SOCKET = "/run/fail2ban/fail2ban.sock";

/** The socket is made anew when the server starts, which resets its counts. */
export function cacheTriggers(host: Host, { optional, jails }: Fail2banOptions): CacheTriggers {
  requireLinux(host);
  if (!host.findProgram(CLIENT)) throw new Absent("fail2ban is not installed");
  const socket = host.files.stat(SOCKET);
  // Unless the config asks, Python is not started to look for a socket in another place.
  if (optional && !jails?.length && !socket) throw new Absent("fail2ban is not running");
  return { dropOnChange: String(socket?.mtimeMs), refreshOnChange: "" };
}

export async function collect(host: Host, options: Fail2banOptions): Promise<Jail[]> {
  cacheTriggers(host, options);
  return readJails(host, options.jails);
}
