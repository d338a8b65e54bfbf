import { describeError } from "../../host/errors.ts";
import { type Host, requireLinux } from "../../host/host.ts";
import { openSessions, type Session } from "../../probes/machine/logind.ts";
import { countFailedLogins } from "../../probes/network/failed-logins.ts";
import type { SessionsOptions } from "./options.ts";

export interface Sessions {
  open: Session[] | null;
  /** Why `open` is unknown. */
  open_reason: string | null;
  failed_logins: number | null;
  failed_logins_reason: string | null;
}

export async function collect(host: Host, { hide_addresses }: SessionsOptions): Promise<Sessions> {
  requireLinux(host);
  const [open, failed] = await Promise.allSettled([openSessions(host), countFailedLogins(host)]);
  if (open.status === "rejected" && failed.status === "rejected") throw open.reason;
  return {
    open:
      open.status === "rejected"
        ? null
        : open.value.map((each) => (hide_addresses ? { ...each, from: null } : each)),
    open_reason: open.status === "rejected" ? describeError(open.reason) : null,
    failed_logins: failed.status === "rejected" ? null : failed.value,
    failed_logins_reason: failed.status === "rejected" ? describeError(failed.reason) : null,
  };
}
