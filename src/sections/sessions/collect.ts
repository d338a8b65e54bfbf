import { describeError } from "../../host/errors.ts";
import { type Host, requireLinux } from "../../host/host.ts";
import type { Sessions } from "./data.ts";
import { countFailedLogins } from "./failed-logins.ts";
import type { SessionsOptions } from "./index.ts";
import { openSessions } from "./logind.ts";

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
