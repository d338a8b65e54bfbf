import type { Host } from "../../host/host.ts";
import { runningServices } from "./running-services.ts";

export interface DescriptorUse {
  pid: number;
  open: number;
  /** Its own soft limit. */
  limit: number;
}

/** No service has a lower limit, so most processes are spared a second look. */
const FEW = 15;
const MOST_LINKS = 2000;

/** Null if it has few, or if we may not look. */
export function descriptorUse({ files }: Host, pid: number): DescriptorUse | null {
  const directory = files.stat(`/proc/${pid}/fd`);
  // Since Linux 6.2 the size is the count. A directory of /proc has no blocks, unlike one in a copy of it.
  const open = (directory?.blocks === 0 && directory.size) || files.list(`/proc/${pid}/fd`).length;
  if (open < FEW) return null;
  const limit = Number(/^Max open files +(\d+)/m.exec(files.read(`/proc/${pid}/limits`) ?? "")?.[1]);
  return limit > 0 ? { pid, open, limit } : null;
}

/** The processes of a service, the one nearest to its limit first. */
export function descriptorUses(host: Host, unit: string): DescriptorUse[] {
  const uses = (runningServices(host).get(unit) ?? []).flatMap((pid) => descriptorUse(host, pid) ?? []);
  return uses.sort((a, b) => b.open / b.limit - a.open / a.limit);
}

/** What a process's descriptors lead to, such as a path or `socket:[123]`. Of very many, it is an even selection. */
export function descriptorTargets({ files }: Host, pid: number): string[] {
  const all = files.list(`/proc/${pid}/fd`);
  const step = Math.ceil(all.length / MOST_LINKS);
  return all.flatMap((name, at) => (at % step === 0 && files.linkTarget(`/proc/${pid}/fd/${name}`)) || []);
}
