// What is set up to start at boot, by the links that `systemctl enable`, generators and packages make.

import type { Host } from "../../host/host.ts";
import { inspectEntry } from "../../host/path-walk.ts";

export interface BootLink {
  unit: string;
  /** The unit that pulls it in, which itself may or may not start at boot. */
  wantedBy: string;
  /** A "runtime" link is lost at a reboot, a "generator" makes its links anew, and a "vendor" ships them. */
  origin: "admin" | "runtime" | "generator" | "vendor";
  path: string;
}

const DIRECTORIES: Record<string, BootLink["origin"]> = {
  "/etc/systemd/system": "admin",
  "/run/systemd/system": "runtime",
  "/run/systemd/generator.early": "generator",
  "/run/systemd/generator": "generator",
  "/run/systemd/generator.late": "generator",
  "/usr/local/lib/systemd/system": "vendor",
  "/usr/lib/systemd/system": "vendor",
};

function linksIn({ files }: Host, directory: string, origin: BootLink["origin"]): BootLink[] {
  return files.list(directory).flatMap((folder) => {
    const wantedBy = /^(.+)\.(?:wants|requires|upholds)$/.exec(folder)?.[1];
    if (!wantedBy) return [];
    const units = files.list(`${directory}/${folder}`).filter((unit) => /^[^.].*[^@]\.[a-z]+$/.test(unit));
    return units.map((unit) => ({ unit, wantedBy, origin, path: `${directory}/${folder}/${unit}` }));
  });
}

/** It takes no bus call, and so lacks what only a `Wants=` line in a unit file pulls in. */
export function bootLinks(host: Host): BootLink[] {
  return host.once(bootLinks, () => {
    const isUsrMerged = host.files.linkTarget("/lib") !== null;
    const directories = isUsrMerged
      ? DIRECTORIES
      : { ...DIRECTORIES, "/lib/systemd/system": "vendor" as const };
    return Object.entries(directories).flatMap(([directory, origin]) => linksIn(host, directory, origin));
  });
}

/** When the link was made, in milliseconds since the epoch. */
export function linkedAt({ files }: Host, { path }: BootLink): number | null {
  return inspectEntry(files.locate(path))?.mtimeMs ?? null;
}
