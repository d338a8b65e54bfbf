import type { Host } from "../../host/host.ts";
import { inspectEntry } from "../../host/path-walk.ts";

const DIRECTORY = "/run/systemd/units";

/** Every login starts these anew, and a getty is restarted after each. */
const LOGIN_UNITS = /^(?:user|user-runtime-dir|(?:\w+-)?getty|autovt)[@.]/;

export function belongsToLogin(unit: string): boolean {
  return LOGIN_UNITS.test(unit);
}

/**
 * When each service that is up was last started, except those of logins. systemd makes a link for journald at
 * every start, so this takes no bus call, where the properties would take one for each service.
 */
export function serviceStarts(host: Host): Map<string, number> {
  return host.once(serviceStarts, () => {
    const starts = new Map<string, number>();
    for (const name of host.files.list(DIRECTORY)) {
      const unit = /^invocation:(.+\.service)$/.exec(name)?.[1];
      const link = unit && !belongsToLogin(unit) && inspectEntry(host.files.locate(`${DIRECTORY}/${name}`));
      if (unit && link) starts.set(unit, Math.floor(link.mtimeMs));
    }
    return starts;
  });
}
