import type { Host } from "../host/host.ts";
import { kernelIdentity } from "../host/machine.ts";
import { readOsRelease } from "../probes/os-release.ts";
import { formatDuration } from "../render/time.ts";
import { formatNumber } from "../render/units.ts";
import { uptimePart } from "../sections/general_info/fields.ts";
import { generalInfo } from "../sections/general_info/index.ts";
import { quantityValue, textValue, UNSET } from "../template/value.ts";
import { fieldsFrom, versionOf, words } from "./field.ts";

async function countPackages(host: Host): Promise<[manager: string, count: number][]> {
  const { files } = host;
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

const initName = (host: Host) => host.files.readValue("/proc/1/comm");
const initVersion = async (host: Host) =>
  initName(host) === "systemd" ? versionOf(host, "systemctl") : null;

export const OS_FIELDS = [
  ...fieldsFrom((query) => query.dataOf(generalInfo), {
    "os.name": ["The operating system", ({ os }) => textValue(os)],
    "os.hostname": ["The host name", ({ hostname }) => textValue(hostname)],
    "os.kernel": [
      "The kernel's name and release",
      ({ kernel }) => textValue(words(kernelIdentity().name, kernel)),
    ],
    "os.kernel.version": ["The kernel's release", ({ kernel }) => textValue(kernel)],
    "os.uptime": [
      "The uptime in words",
      (data, { display }) =>
        quantityValue(data.uptime_seconds, (seconds) => formatDuration(seconds, display)),
    ],
    "os.uptime.days": ["Whole days up", (data) => uptimePart(data, 86_400, Infinity)],
    "os.uptime.hours": ["Hours beyond the days", (data) => uptimePart(data, 3600, 24)],
    "os.uptime.mins": ["Minutes beyond the hours", (data) => uptimePart(data, 60, 60)],
    "os.uptime.secs": ["Seconds beyond the minutes", (data) => uptimePart(data, 1, 60)],
  }),
  ...fieldsFrom(({ host }) => host, {
    "os.name.id": ["The distribution's id", (host) => textValue(readOsRelease(host).get("ID"))],
    "os.kernel.name": ["The kernel's name", () => textValue(kernelIdentity().name)],
    "system.arch": ["The machine's architecture", () => textValue(kernelIdentity().architecture)],
    "os.initsys": [
      "The init system and its version",
      async (host) => textValue(words(initName(host), await initVersion(host))),
    ],
    "os.initsys.name": ["The init system", (host) => textValue(initName(host))],
    "os.initsys.version": ["The init system's version", async (host) => textValue(await initVersion(host))],
    "os.pkgs": [
      "Installed packages, by manager",
      async (host, { display }) => {
        const counts = await host.frames.recent("other", "packages", () => countPackages(host));
        const parts = counts.map(([manager, count]) => `${formatNumber(count, display)} (${manager})`);
        return counts.length === 0
          ? UNSET
          : textValue(
              parts.join(", "),
              counts.reduce((sum, [, count]) => sum + count, 0),
            );
      },
    ],
  }),
];
