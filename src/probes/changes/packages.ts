import type { Host } from "../../host/host.ts";
import { APK_DATABASE, RPM_DATABASE } from "../upkeep/packages/databases.ts";
import type { PackageChanges } from "./package-log.ts";

const LOGS = [
  ["dpkg", "/var/log/dpkg.log"],
  ["dnf", "/var/log/dnf.rpm.log"],
  ["zypper", "/var/log/zypp/history"],
  ["pacman", "/var/log/pacman.log"],
  ["apk", "/var/log/apk.log"],
] as const;

/** A transaction's last scripts run after its last package is logged. */
const TRANSACTION_TAIL_MS = 5 * 60_000;

/** Where no log has been written to since then, this only looks at their times, and loads no parser. */
export async function packageChanges(host: Host, since: number, mostBytes: number): Promise<PackageChanges> {
  if (host.mayHang("/var/log")) return { events: [], gaps: ["/var/log is on a network or FUSE mount"] };
  const shared = [...LOGS.map(([, path]) => path), ...RPM_DATABASE].filter((path) => host.mayHang(path));
  const changedAt = (path: string) => (shared.includes(path) ? -1 : (host.files.stat(path)?.mtimeMs ?? -1));
  const parts: PackageChanges[] = [];
  // A host without rpm has no such database to miss.
  const missed = shared.find((path) => !RPM_DATABASE.includes(path) || host.findProgram("rpm"));
  if (missed) parts.push({ events: [], gaps: [`${missed} is on a network or FUSE mount`] });
  for (const [format, path] of LOGS.filter(([, path]) => changedAt(path) >= since))
    parts.push(await (await import("./package-log.ts")).readPackageLog(host, format, path, since, mostBytes));

  const logged = parts.flatMap(({ events }) => events);
  const explainedUntil = logged[0] ? logged[0].time + TRANSACTION_TAIL_MS : since;
  if (RPM_DATABASE.some((path) => changedAt(path) >= explainedUntil) && host.findProgram("rpm"))
    parts.push(await (await import("./package-log.ts")).readRpmDatabase(host, since, logged));
  if (changedAt(APK_DATABASE) >= since && !host.files.exists("/var/log/apk.log"))
    parts.push({ events: [], gaps: ["apk changed some, and keeps no log"] });
  return { events: parts.flatMap(({ events }) => events), gaps: parts.flatMap(({ gaps }) => gaps) };
}
