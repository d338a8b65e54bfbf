import { Absent } from "../../host/errors.ts";
import { type Host, requireLinux } from "../../host/host.ts";
import type { Finding } from "../../model/finding.ts";
import type { ViewContext } from "../../model/source.ts";
import { osName, readOsRelease } from "../../probes/machine/os-release.ts";
import { supportEnd } from "../../probes/upkeep/support-end.ts";
import { DAY_MS, formatAge, formatRoughDuration } from "../../render/time.ts";

interface Release {
  name: string;
  endsOn: string;
}

const NOTICE_MS = 30 * DAY_MS;

export const section = "release";

export function collect(host: Host): Release {
  requireLinux(host);
  const endsOn = supportEnd(host);
  if (endsOn === null) throw new Absent("the release states no end of support");
  return { name: osName(readOsRelease(host)) ?? "this release", endsOn };
}

export function alerts({ name, endsOn }: Release, _: unknown, { now }: ViewContext): Finding[] {
  const end = Date.parse(endsOn);
  if (end - now > NOTICE_MS) return [];
  const hasEnded = now >= end;
  const when = hasEnded
    ? `ended ${formatAge(end, now)}`
    : `ends in ${formatRoughDuration((end - now) / 1000)}`;
  return [
    {
      id: "release:support",
      severity: "warning",
      message: `support for ${name} ${when}`,
      detail: `no security updates from ${endsOn}`,
      next: "cat /etc/os-release",
      since: hasEnded ? end : null,
    },
  ];
}
