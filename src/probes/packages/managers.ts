import { Absent } from "../../host/errors.ts";
import type { SystemFiles } from "../../host/files.ts";
import { type Host, requireLinux } from "../../host/host.ts";

export type ManagerName = "apt" | "dnf" | "pacman" | "apk";

interface Manager {
  name: ManagerName;
  programs: string[];
  /** These change when a package is installed. Merely reading the database must not touch them. */
  database: string[];
  /** The package lists that the host has. */
  lists(files: SystemFiles): string[];
  /** These tell of new lists more cheaply than the lists do. A failed fetch must not touch them. */
  fetchMarks: string[];
  /** What gets the lists. */
  advice: string;
}

function filesIn(files: SystemFiles, directory: string, name: RegExp): string[] {
  return files.list(directory).flatMap((each) => (name.test(each) ? `${directory}/${each}` : []));
}

const MANAGERS: Manager[] = [
  {
    name: "apt",
    programs: ["apt-get"],
    database: ["/var/lib/dpkg/status"],
    lists: (files) => filesIn(files, "/var/lib/apt/lists", /_Packages/),
    fetchMarks: ["/var/lib/apt/lists", "/var/lib/apt/periodic/update-success-stamp"],
    advice: "apt update",
  },
  {
    name: "dnf",
    programs: ["dnf", "dnf5"],
    database: ["/var/lib/rpm/rpmdb.sqlite", "/usr/lib/sysimage/rpm/rpmdb.sqlite", "/var/lib/rpm/Packages"],
    lists: (files) =>
      ["/var/cache/dnf", "/var/cache/libdnf5"]
        .flatMap((cache) => filesIn(files, cache, /-/))
        .flatMap((repository) => filesIn(files, `${repository}/repodata`, /primary/)),
    fetchMarks: [],
    advice: "dnf makecache",
  },
  {
    name: "pacman",
    programs: ["pacman"],
    database: ["/var/lib/pacman/local"],
    lists: (files) => filesIn(files, "/var/lib/pacman/sync", /\.db$/),
    fetchMarks: [],
    advice: "pacman -Syu",
  },
  {
    name: "apk",
    programs: ["apk"],
    database: ["/lib/apk/db/installed"],
    lists: (files) => filesIn(files, "/var/cache/apk", /^APKINDEX/),
    fetchMarks: [],
    advice: "apk update",
  },
];

export type FoundManager = Manager & { program: string };

/** One distribution's tools can be installed on another, so the one that has a database comes first. */
export function findManager(host: Host, wanted: ManagerName | "auto"): FoundManager {
  requireLinux(host);
  const allowed = MANAGERS.filter(({ name }) => wanted === "auto" || wanted === name);
  const inUse = allowed.filter(({ database }) => database.some((path) => host.files.exists(path)));
  for (const manager of [...inUse, ...allowed]) {
    const program = manager.programs.find((name) => host.findProgram(name));
    if (program) return { ...manager, program };
  }
  throw new Absent(wanted === "auto" ? "there is no apt, dnf, pacman or apk" : `${wanted} is not installed`);
}

/** Milliseconds since the epoch; 0 if none of the files exists. */
export function lastChange({ files }: Host, paths: string[]): number {
  return Math.max(0, ...paths.map((path) => files.stat(path)?.mtimeMs ?? 0));
}

export function listsChangedAt(host: Host, { lists, fetchMarks }: FoundManager): number {
  return lastChange(host, fetchMarks) || lastChange(host, lists(host.files));
}
