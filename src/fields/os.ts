import type { Host } from "../host/host.ts";
import { kernelIdentity } from "../host/machine.ts";
import { readOsRelease } from "../probes/machine/os-release.ts";
import { formatNumber } from "../render/units.ts";
import { SYSTEM_FIELDS } from "../sections/general_info/fields.ts";
import { textValue, UNSET, type Value } from "../template/value.ts";
import { fieldsFrom, generalInfoOf, hostOf, type Query, versionOf, words } from "./field.ts";

const PACKAGE_PLACES = [
  "/var/lib/rpm",
  "/var/lib/dpkg",
  "/var/lib/pacman/local",
  "/var/lib/flatpak/app",
  "/snap",
];

async function countPackages(host: Host): Promise<[manager: string, count: number][]> {
  const { files } = host;
  const shared = PACKAGE_PLACES.find((path) => host.mayHang(path));
  if (shared) throw new Error(`${shared} is on a network or FUSE mount`);
  const matches = (path: string, pattern: RegExp) => files.read(path)?.match(pattern)?.length ?? 0;
  const hasRpm = files.list("/var/lib/rpm").length > 0 && host.findProgram("rpm");
  const counts = {
    dpkg: matches("/var/lib/dpkg/status", /^Status: \w+ ok installed$/gm),
    rpm: hasRpm ? (await host.output("rpm", ["--query", "--all", "--queryformat", "."])).length : 0,
    pacman: files.list("/var/lib/pacman/local").filter((name) => name.includes("-")).length,
    apk: matches("/lib/apk/db/installed", /^P:/gm),
    flatpak: files.list("/var/lib/flatpak/app").length,
    snap: files.list("/snap").filter((name) => !["bin", "README"].includes(name)).length,
  };
  return Object.entries(counts).filter(([, count]) => count > 0);
}

async function packagesValue(host: Host, { display }: Query): Promise<Value> {
  const counts = await host.frames.recent("other", "packages", () => countPackages(host));
  const parts = counts.map(([manager, count]) => `${formatNumber(count, display)} (${manager})`);
  const total = counts.reduce((sum, [, count]) => sum + count, 0);
  return counts.length === 0 ? UNSET : textValue(parts.join(", "), total);
}

const initName = (host: Host) => host.files.readValue("/proc/1/comm");
const initVersion = async (host: Host) =>
  initName(host) === "systemd" ? versionOf(host, "systemctl") : null;

export const OS_FIELDS = [
  ...fieldsFrom(generalInfoOf, {
    "os.name": SYSTEM_FIELDS.os,
    "os.hostname": SYSTEM_FIELDS.hostname,
    "os.kernel": ["The kernel's name and release", ({ kernel }) => words(kernelIdentity().name, kernel)],
    "os.kernel.version": SYSTEM_FIELDS.release,
    "os.uptime": SYSTEM_FIELDS.uptime,
    "os.uptime.days": SYSTEM_FIELDS.days,
    "os.uptime.hours": SYSTEM_FIELDS.hours,
    "os.uptime.mins": SYSTEM_FIELDS.minutes,
    "os.uptime.secs": SYSTEM_FIELDS.seconds,
  }),
  ...fieldsFrom(hostOf, {
    "os.name.id": ["The distribution's id", (host) => readOsRelease(host).get("ID")],
    "os.kernel.name": ["The kernel's name", () => kernelIdentity().name],
    "system.arch": ["The machine's architecture", () => kernelIdentity().architecture],
    "os.initsys": [
      "The init system and its version",
      async (host) => words(initName(host), await initVersion(host)),
    ],
    "os.initsys.name": ["The init system", initName],
    "os.initsys.version": ["The init system's version", initVersion],
    "os.pkgs": ["Installed packages, by manager", packagesValue],
  }),
];
