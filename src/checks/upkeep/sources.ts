import { Absent } from "../../host/errors.ts";
import type { Host } from "../../host/host.ts";
import type { Finding } from "../../model/finding.ts";
import type { ViewContext } from "../../model/source.ts";
import { APT_LISTS } from "../../probes/upkeep/packages/apt.ts";
import { aptSources } from "../../probes/upkeep/packages/apt-sources.ts";
import { findLocalManager, lastChange } from "../../probes/upkeep/packages/managers.ts";
import { type SourceEnd, sourceEnd } from "../../probes/upkeep/packages/source-ends.ts";
import { formatAge } from "../../render/time.ts";
import type { Previous } from "../check.ts";
import { oldListsAt } from "./updating.ts";

interface Sources {
  /** When apt last tried to fetch lists, whether or not it got any. */
  askedAt: number;
  areAllOld: boolean;
  /** A source is parsed again only when its stamp changes. */
  sources: (SourceEnd & { name: string; stamp: string })[];
}

const MOST_SOURCES = 200;

async function look(host: Host, before: Sources["sources"]): Promise<Sources> {
  const manager = findLocalManager(host);
  if (manager.name !== "apt") throw new Absent("there is no apt");
  const changeOf = (path: string) => host.mayHang(path) || host.files.stat(path)?.ctimeMs;
  const sources = aptSources(host.files)
    .slice(0, MOST_SOURCES)
    .map(async (source) => {
      const { name, release, keyrings, checksValidity } = source;
      const stamp = [name, checksValidity, ...[release, ...keyrings].map(changeOf)].join();
      return (
        before.find((each) => each.stamp === stamp) ?? { name, stamp, ...(await sourceEnd(host, source)) }
      );
    });
  return {
    askedAt: Math.min(host.now(), lastChange(host, [...manager.fetchMarks, `${APT_LISTS}/partial`])),
    areAllOld: oldListsAt(host, manager) !== null,
    sources: await Promise.all(sources),
  };
}

export const section = "updates";

export function collect(host: Host, previous: Previous<Sources>): Promise<Sources> {
  return look(host, previous?.data.sources ?? []);
}

export function confirm(host: Host, { sources }: Sources): Promise<Sources> {
  return look(host, sources);
}

export function alerts(
  { askedAt, areAllOld, sources }: Sources,
  _: unknown,
  { now }: ViewContext,
): Finding[] {
  return sources.flatMap(({ name, validUntil, key }): Finding[] => {
    // A stored file also expires where nobody runs apt update, and that says nothing of the source.
    const hasExpiredKey = key !== null && key.expiresAt < askedAt;
    const since = hasExpiredKey ? key.expiresAt : validUntil;
    if (since === null || since >= askedAt) return [];
    return [
      {
        id: `source:${name}`,
        severity: "warning",
        message: `apt gets no updates from ${name}`,
        detail: `its ${hasExpiredKey ? "key" : "release file"} expired ${formatAge(since, now)}`,
        next: "apt update",
        since,
        ...(areAllOld && { sameAs: "packages:lists" }),
      },
    ];
  });
}

export function unknowns({ sources }: Sources): string[] {
  return sources.flatMap(({ name, isKeyUnknown }) =>
    isKeyUnknown ? `the key of ${name} cannot be read` : [],
  );
}
