import { Absent } from "../../../host/errors.ts";
import type { SystemFiles } from "../../../host/files.ts";
import { type Host, requireLinux } from "../../../host/host.ts";
import { readOsRelease } from "../../machine/os-release.ts";
import { APT_LISTS } from "./apt.ts";
import { APK_DATABASE, RPM_DATABASE } from "./databases.ts";
import { DNF_CACHES, dnfMetadata } from "./dnf.ts";
import { ZYPPER_CACHE, zypperLists } from "./zypper.ts";

export type ManagerName = "apt" | "dnf" | "zypper" | "pacman" | "apk";

interface Manager {
  name: ManagerName;
  programs: string[];
  /** These change when a package is installed. Merely reading the database must not touch them. */
  database: string[];
  /** The package lists that the host has. */
  lists(files: SystemFiles): string[];
  /** The directories that hold them. */
  listPlaces: string[];
  /** These tell of new lists more cheaply than the lists do. A failed fetch must not touch them. */
  fetchMarks: string[];
  /** What gets the lists. */
  advice: string;
  /** What lists the updates. */
  listing: string;
}

export function filesIn(files: SystemFiles, directory: string, name: RegExp): string[] {
  return files.list(directory).flatMap((each) => (name.test(each) ? `${directory}/${each}` : []));
}

const APK_CACHES = ["/etc/apk/cache", "/var/cache/apk"];

const MANAGERS: Manager[] = [
  {
    name: "apt",
    programs: ["apt-get"],
    database: ["/var/lib/dpkg/status"],
    lists: (files) => filesIn(files, APT_LISTS, /_Packages/),
    listPlaces: [APT_LISTS],
    fetchMarks: [APT_LISTS, "/var/lib/apt/periodic/update-success-stamp"],
    advice: "apt update",
    listing: "apt list --upgradable",
  },
  {
    name: "dnf",
    programs: ["dnf", "dnf5"],
    database: RPM_DATABASE,
    lists: (files) => dnfMetadata(files).filter((path) => /primary[^/]*$/.test(path)),
    listPlaces: DNF_CACHES,
    fetchMarks: [],
    advice: "dnf makecache",
    listing: "dnf check-update",
  },
  {
    name: "zypper",
    programs: ["zypper"],
    database: RPM_DATABASE,
    lists: zypperLists,
    listPlaces: [ZYPPER_CACHE],
    fetchMarks: [],
    advice: "zypper refresh",
    listing: "zypper list-updates",
  },
  {
    name: "pacman",
    programs: ["pacman"],
    database: ["/var/lib/pacman/local"],
    lists: (files) => filesIn(files, "/var/lib/pacman/sync", /\.db$/),
    listPlaces: ["/var/lib/pacman/sync"],
    fetchMarks: [],
    advice: "pacman -Syu",
    listing: "pacman -Qu",
  },
  {
    name: "apk",
    programs: ["apk"],
    database: [APK_DATABASE],
    lists: (files) => APK_CACHES.flatMap((cache) => filesIn(files, cache, /^APKINDEX/)),
    listPlaces: APK_CACHES,
    fetchMarks: [],
    advice: "apk update",
    listing: "apk list --upgradable",
  },
];

export type FoundManager = Manager & { program: string };

export function listingCommand(manager: ManagerName): string | undefined {
  return MANAGERS.find(({ name }) => name === manager)?.listing;
}

function isSuse(host: Host): boolean {
  const release = readOsRelease(host);
  return /suse|sles/.test(`${release.get("ID")} ${release.get("ID_LIKE")}`);
}

/** One distribution's tools can be installed on another, so those that have a database come first. */
function* likeliestFirst(host: Host, managers: Manager[]): Generator<Manager> {
  for (const manager of managers) {
    if (!manager.database.some((path) => host.mayHang(path) || host.files.exists(path))) continue;
    if (manager.name === "dnf" && isSuse(host)) yield* managers.filter(({ name }) => name === "zypper");
    yield manager;
  }
  // Without dpkg's database, apt-get is a wrapper such as zypper's.
  yield* managers.filter(({ name }) => name !== "apt");
}

export function findManager(host: Host, wanted: ManagerName | "auto"): FoundManager {
  requireLinux(host);
  const allowed = MANAGERS.filter(({ name }) => wanted === "auto" || wanted === name);
  for (const manager of likeliestFirst(host, allowed)) {
    const program = manager.programs.find((name) => host.findProgram(name));
    if (program) return { ...manager, program };
  }
  throw new Absent(
    wanted === "auto" ? "there is no apt, dnf, zypper, pacman or apk" : `${wanted} is not installed`,
  );
}

/** The host's manager, for a caller that reads its files and must not hang. */
export function findLocalManager(host: Host): FoundManager {
  const manager = findManager(host, "auto");
  const shared = [...manager.database, ...manager.listPlaces].find((path) => host.mayHang(path));
  if (shared) throw new Error(`${shared} is on a network or FUSE mount`);
  return manager;
}

/** Milliseconds since the epoch; 0 if none of the files exists. */
export function lastChange({ files }: Host, paths: string[]): number {
  return Math.max(0, ...paths.map((path) => files.stat(path)?.mtimeMs ?? 0));
}

export function listsChangedAt(host: Host, { lists, fetchMarks }: FoundManager): number {
  return lastChange(host, fetchMarks) || lastChange(host, lists(host.files));
}
