import type { SystemFiles } from "../../../host/files.ts";

export const DPKG_STATUS = "/var/lib/dpkg/status";

/** A one-line field of a stanza in Debian's control format. */
export function fieldOf(stanza: string, name: string): string | undefined {
  return new RegExp(`^${name}:[ \\t]*(.*)$`, "im").exec(stanza)?.[1]?.trim();
}

/** The packages whose stanza in dpkg's database has this very line. */
export function packagesWithLine(files: SystemFiles, line: string) {
  return (files.read(DPKG_STATUS) ?? "")
    .split("\n\n")
    .filter((stanza) => `\n${stanza}\n`.includes(`\n${line}\n`))
    .map((stanza) => ({
      name: fieldOf(stanza, "Package") ?? "",
      architecture: fieldOf(stanza, "Architecture") ?? "all",
      version: fieldOf(stanza, "Version") ?? "",
    }));
}
