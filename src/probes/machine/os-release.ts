import type { Host } from "../../host/host.ts";

function unquote(value: string): string {
  const [, quote, inner = value] = /^(["'])(.*)\1$/.exec(value) ?? [];
  return quote === "'" ? inner : inner.replace(/\\(.)/g, "$1");
}

export function readOsRelease(host: Host): Map<string, string> {
  const { files } = host;
  const text = host.once(
    readOsRelease,
    () => files.read("/etc/os-release") ?? files.read("/usr/lib/os-release") ?? "",
  );
  const assignments = [...text.matchAll(/^(\w+)=(.*)$/gm)];
  return new Map(assignments.map(([, name = "", value = ""]) => [name, unquote(value.trim())]));
}

export function osName(release: Map<string, string>): string | null {
  const plainName = [release.get("NAME"), release.get("VERSION") ?? release.get("VERSION_ID")].filter(
    Boolean,
  );
  return release.get("PRETTY_NAME") || plainName.join(" ") || null;
}
