import type { SystemFiles } from "../../../host/files.ts";
import type { Host } from "../../../host/host.ts";
import { firstOfEach } from "../../../util/lists.ts";
import { isDpkgRunning } from "./dpkg.ts";
import { type Answer, LARGE_OUTPUT } from "./upgrade.ts";

export const APT_LISTS = "/var/lib/apt/lists";

/** Whether apt has lists from a source. A list's name is its address, with `_` for each slash. */
export function hasAptSource(files: SystemFiles, address: RegExp): boolean {
  return files.list(APT_LISTS).some((name) => address.test(name));
}

export function hasSecuritySuite(files: SystemFiles): boolean {
  return hasAptSource(files, /^security\.|-security_/);
}

/** A flat repository has its suite in its Release file alone. This reads files, so it is not for a login. */
function declaresSecuritySuite(files: SystemFiles): boolean {
  const releases = files.list(APT_LISTS).filter((name) => name.endsWith("Release"));
  return releases.some((name) =>
    /^Suite: \S*-security$/m.test(files.read(`${APT_LISTS}/${name}`, 4096) ?? ""),
  );
}

/** Those of the packages that a security suite offers in a version above the installed one. */
export async function withSecurityCandidate(host: Host, names: string[]): Promise<Set<string>> {
  if (names.length === 0 || !host.findProgram("apt-cache")) return new Set();
  const policies = (await host.output("apt-cache", ["policy", ...names], LARGE_OUTPUT)).split(/^(?=\S)/m);
  const hasFix = (policy: string) => {
    // Versions are listed newest first, and stars mark the installed one.
    const [newer = ""] = policy.split(/^ \*\*\* /m);
    return /^ +\d+ \S*(?:\/security\.|-security[/ ]| \S+-security\/)/m.test(newer);
  };
  return new Set(policies.filter(hasFix).map((policy) => policy.slice(0, policy.indexOf(":\n"))));
}

/** A simulated upgrade leaves out what is held, and phased updates that have not reached this host yet. */
export async function askApt(host: Host, program: string): Promise<Answer> {
  const output = await host.output(program, ["-s", "-o", "Debug::NoLocking=1", "dist-upgrade"], LARGE_OUTPUT);
  // Only an upgrade has the old version in brackets; new dependencies are no updates.
  const lines = [...output.matchAll(/^Inst (\S+) \[([^\]]*)\] \((\S+) ([^)]*)\)/gm)];
  const offered = firstOfEach(lines, ([, name = ""]) => name).map(
    ([, name = "", installed = "", available = "", origins = ""]) => ({
      name,
      installed,
      available,
      security: /-security\b/i.test(origins),
    }),
  );
  const hasSecurityData =
    offered.some(({ security }) => security) ||
    hasSecuritySuite(host.files) ||
    declaresSecuritySuite(host.files);
  const ordinary = offered.flatMap(({ name, security }) => (security ? [] : name));
  const fixed = await withSecurityCandidate(host, hasSecurityData ? ordinary : []);
  const unfinished = Number(/^(\d+) not fully installed or removed/m.exec(output)?.[1] ?? 0);
  return {
    upgrades: offered.map((each) => ({
      ...each,
      security: hasSecurityData ? each.security || fixed.has(each.name) : null,
    })),
    hasSecurityData,
    unfinished: unfinished > 0 && isDpkgRunning(host.files) ? 0 : unfinished,
  };
}
