import type { SystemFiles } from "../../host/files.ts";
import type { Host } from "../../host/host.ts";
import { readOsRelease } from "../machine/os-release.ts";
import { hasAptSource } from "./packages/apt.ts";

interface Phase {
  column: string;
  /** A phase that must be subscribed to counts only on a host that has lists from this source. */
  source?: RegExp;
}

/** Debian's `eol` is left out: LTS follows it, from the same sources. */
const PHASES: Record<"debian" | "ubuntu", Phase[]> = {
  debian: [{ column: "eol-lts" }, { column: "eol-elts", source: /extended-lts|freexian/ }],
  ubuntu: [
    { column: "eol" },
    { column: "eol-server" },
    { column: "eol-esm", source: /-infra-security_/ },
    { column: "eol-legacy", source: /-infra-legacy-security_/ },
  ],
};

function distroInfoEnds(files: SystemFiles, distribution: keyof typeof PHASES, series: string): string[] {
  const lines = files.read(`/usr/share/distro-info/${distribution}.csv`)?.split("\n") ?? [];
  const columns = lines[0]?.split(",") ?? [];
  const row = lines.find((line) => line.includes(`,${series},`))?.split(",") ?? [];
  const phases = PHASES[distribution].filter(
    ({ source }) => !source || (row.length > 0 && hasAptSource(files, source)),
  );
  const ends = phases.map(({ column }) => row[columns.indexOf(column)] ?? "");
  // Data that is too old to date the host's subscription says nothing of its end.
  return phases.some(({ source }, index) => source && !ends[index]) ? [] : ends;
}

/** The day, as `2028-06-30`, on which this host's release stops getting security updates; null if it is not stated. */
export function supportEnd(host: Host): string | null {
  const release = readOsRelease(host);
  const id = release.get("ID");
  const codename = release.get("VERSION_CODENAME");
  const ubuntu = release.get("UBUNTU_CODENAME") ?? (id === "ubuntu" ? codename : undefined);
  const debian = id === "debian" || id === "raspbian" ? codename : undefined;
  const ends = [
    release.get("SUPPORT_END") ?? "",
    ...(ubuntu ? distroInfoEnds(host.files, "ubuntu", ubuntu) : []),
    ...(debian ? distroInfoEnds(host.files, "debian", debian) : []),
  ];
  const days = ends.filter((day) => /^\d{4}-\d\d-\d\d$/.test(day) && !Number.isNaN(Date.parse(day)));
  return days.sort().at(-1) ?? null;
}

/** The releases that have come out since this one, oldest first, as far as distro-info knows. */
export function laterReleases(host: Host): { name: string; released: string }[] {
  const release = readOsRelease(host);
  const distribution = release.get("ID") === "ubuntu" ? "ubuntu" : "debian";
  const rows = (host.files.read(`/usr/share/distro-info/${distribution}.csv`) ?? "")
    .split("\n")
    .map((line) => line.split(","));
  const own = rows.findIndex(([, , series]) => series && series === release.get("VERSION_CODENAME"));
  return (own < 0 ? [] : rows.slice(own + 1))
    .map(([version, codename, , , released = ""]) => ({ name: `${version} (${codename})`, released }))
    .filter(({ released }) => Date.parse(released) <= host.now());
}
