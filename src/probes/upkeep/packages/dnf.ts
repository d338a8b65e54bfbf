import type { SystemFiles } from "../../../host/files.ts";
import { type Host, runFailure } from "../../../host/host.ts";
import { firstOfEach } from "../../../util/lists.ts";
import { type Answer, LARGE_OUTPUT } from "./upgrade.ts";

export const DNF_CACHES = ["/var/cache/dnf", "/var/cache/libdnf5"];

const HAS_UPDATES = 100;

/** The cached metadata of each repository, in a directory named `ID-HASH`. */
export function dnfMetadata(files: SystemFiles): string[] {
  return DNF_CACHES.flatMap((cache) => files.list(cache).map((name) => `${cache}/${name}/repodata`)).flatMap(
    (directory) => files.list(directory).map((name) => `${directory}/${name}`),
  );
}

export async function checkUpdate(host: Host, program: string, filter: string[]) {
  const result = await host.run(program, ["--quiet", "--cacheonly", "check-update", ...filter], LARGE_OUTPUT);
  if (result.exitCode === 0) return [];
  if (result.exitCode !== HAS_UPDATES) throw runFailure(program, result);
  // A long name may push the version onto the next line. Obsoleted packages are indented.
  const rows = [...result.stdout.matchAll(/^(\S+\.\w+)\s+(\d\S*)\s+(\S+) *$/gm)];
  return firstOfEach(
    rows.map(([, name = "", available = "", repository = ""]) => ({ name, available, repository })),
    ({ name }) => name,
  );
}

export async function askDnf(host: Host, program: string): Promise<Answer> {
  // One after the other, since dnf locks its cache.
  const pending = await checkUpdate(host, program, []);
  const urgent = pending.length > 0 ? await checkUpdate(host, program, ["--security"]).catch(() => null) : [];
  const urgentNames = new Set(urgent?.map(({ name }) => name));
  // Repository by repository, since EPEL has advisories and the CentOS Stream below it has none.
  const advised = dnfMetadata(host.files).flatMap(
    (path) => /([^/]+)-\w+\/repodata\/.*updateinfo/.exec(path)?.[1] ?? [],
  );
  const isJudged = (repository: string) => urgent !== null && advised.includes(repository);
  return {
    upgrades: pending.map(({ name, available, repository }) => ({
      name,
      installed: null,
      available,
      security: urgentNames.has(name) || (isJudged(repository) ? false : null),
    })),
    hasSecurityData: advised.length > 0,
  };
}
