import type { Host } from "../../host/host.ts";
import { finiteOrNull } from "../../util/numbers.ts";
import { isContainer, ownGroupFile } from "./guest.ts";
import { taskCount } from "./system.ts";

export interface KernelTable {
  name: "conntrack" | "files" | "pids";
  used: number;
  limit: number;
  /** The sysctl that sets the limit. A container cannot change any. */
  setting: string | null;
}

/** The tables that this kernel has, and that have a limit. */
export function readKernelTables(host: Host): KernelTable[] {
  const { files } = host;
  const isGuest = isContainer(files);
  const sysctl = (name: string) => files.readNumber(`/proc/sys/${name.replaceAll(".", "/")}`);
  const table = (
    name: KernelTable["name"],
    used: number | null,
    setting: string,
    limit = sysctl(setting),
  ): KernelTable[] =>
    used === null || !limit ? [] : [{ name, used, limit, setting: isGuest ? null : setting }];

  // Each network namespace counts its own connections, so this holds in a container too.
  const conntrack = table(
    "conntrack",
    sysctl("net.netfilter.nf_conntrack_count"),
    "net.netfilter.nf_conntrack_max",
  );
  if (isGuest) {
    const own = (name: string) => finiteOrNull(ownGroupFile(files, name));
    return [...conntrack, ...table("pids", own("pids.current"), "", own("pids.max"))];
  }
  const [handles, , mostHandles] = files.readValue("/proc/sys/fs/file-nr")?.split(/\s+/) ?? [];
  // Every thread takes an id, so the lower of the two limits is met first.
  const tasks = ["kernel.pid_max", "kernel.threads-max"]
    .flatMap((setting) => table("pids", taskCount(host), setting))
    .sort((a, b) => a.limit - b.limit);
  return [
    ...conntrack,
    ...table("files", finiteOrNull(handles), "fs.file-max", finiteOrNull(mostHandles)),
    ...tasks.slice(0, 1),
  ];
}
