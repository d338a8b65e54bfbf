import type { Host } from "../../host/host.ts";
import { unescapeOctal } from "../../host/mounts.ts";

export interface CrypttabEntry {
  name: string;
  source: string;
  /** Null if the line names none. */
  key: string | null;
  options: string[];
}

/** The volumes that a boot would unlock. */
export function volumesAtBoot(host: Host): CrypttabEntry[] {
  return (host.files.read("/etc/crypttab", 1024 * 1024) ?? "").split("\n").flatMap((line) => {
    const [name = "#", source, key = "-", list = ""] = line.match(/\S+/g)?.map(unescapeOctal) ?? [];
    const options = list.split(",");
    if (name.startsWith("#") || !source || options.includes("noauto")) return [];
    return { name, source, key: key === "-" || key === "none" ? null : key, options };
  });
}
