import type { Host } from "../../../host/host.ts";
import { wildcardMatcher } from "../../../util/wildcard.ts";
import { withSecurityCandidate } from "./apt.ts";
import { checkUpdate } from "./dnf.ts";
import { packagesWithLine } from "./dpkg-status.ts";
import type { FoundManager } from "./managers.ts";
import { LARGE_OUTPUT } from "./upgrade.ts";

/** Those of dnf 4 and dnf 5. */
export const VERSION_LOCKS = ["/etc/dnf/plugins/versionlock.list", "/etc/dnf/versionlock.toml"] as const;

export function aptHolds({ files }: Host) {
  return packagesWithLine(files, "Status: hold ok installed");
}

/** The names that are locked, which may hold wildcards. */
export function dnfLocks({ files }: Host): string[] {
  const [list = "", toml = ""] = VERSION_LOCKS.map((path) => files.read(path, 1024 * 1024) ?? "");
  const listed = [...list.matchAll(/^!?(?:\d+:)?([^\s#]+)/gm)].map(([, lock = ""]) =>
    lock.replace(/-\d+:.*|-\d[^-]*-[^-]+$|-\d+\.[^-]*$/, ""),
  );
  return [...listed, ...[...toml.matchAll(/^name\s*=\s*"(.+)"/gm)].map(([, name = ""]) => name)];
}

async function heldByApt(host: Host): Promise<string[]> {
  const names = aptHolds(host).map(({ name, architecture }) => `${name}:${architecture}`);
  return [...(await withSecurityCandidate(host, names))];
}

/** Locks hide updates from check-update, and not from repoquery. */
async function heldByDnf(host: Host, program: string): Promise<string[]> {
  const locks = dnfLocks(host);
  if (locks.length === 0) return [];
  const query = [
    "--quiet",
    "--cacheonly",
    "repoquery",
    "--upgrades",
    "--security",
    "--queryformat=%{name}\\n",
  ];
  const fixed = new Set((await host.output(program, query, LARGE_OUTPUT)).match(/\S+/g));
  const locked = [...fixed].filter(await wildcardMatcher(locks));
  if (locked.length === 0) return [];
  const allowed = (await checkUpdate(host, program, ["--security"])).map(({ name }) =>
    name.replace(/\.\w+$/, ""),
  );
  return locked.filter((name) => !allowed.includes(name));
}

/** The packages whose hold or lock keeps a security update out. No program is started unless there is one. */
export async function heldSecurityUpdates(host: Host, { name, program }: FoundManager): Promise<string[]> {
  return (await (name === "apt" ? heldByApt(host) : heldByDnf(host, program))).sort();
}
