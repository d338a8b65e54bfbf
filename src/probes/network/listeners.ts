import { Absent } from "../../host/errors.ts";
import type { Host } from "../../host/host.ts";
import { type ProcessStatus, processIds, readProcess } from "../../host/process-table.ts";

export interface Listener {
  port: number;
  protocol: "tcp" | "udp";
  isLoopback: boolean;
  inode: string;
  /** For TCP, the connections that wait to be accepted. */
  queued: number;
}

/** TCP's LISTEN, and the state of a UDP socket that has no peer. */
const WAITING = { tcp: "0A", udp: "07" };
/** 127.0.0.0/8, the same mapped into IPv6, and ::1, as a little-endian kernel prints them. */
const LOOPBACK = /^(?:(?:0{16}FFFF0000)?\w{6}7F|0{24}01000000)$/;

function readTable(host: Host, protocol: Listener["protocol"], family: "" | "6"): Listener[] {
  const path = `/proc/net/${protocol}${family}`;
  if (!host.files.exists(path)) {
    if (family === "6") return [];
    throw new Absent(`there is no ${path}`);
  }
  const table = host.files.read(path);
  if (!table) throw new Error(`${path} cannot be read`);
  const rows = table.matchAll(/^ *\d+: (\w+):(\w+) \S+ (0A|07) +\w+:(\w+)(?: +\S+){4} +(\d+)/gm);
  return [...rows].flatMap(([, address = "", port = "", state, queued = "", inode = ""]) =>
    state === WAITING[protocol]
      ? {
          port: Number.parseInt(port, 16),
          protocol,
          isLoopback: LOOPBACK.test(address),
          inode,
          queued: Number.parseInt(queued, 16),
        }
      : [],
  );
}

/** The sockets of our own network namespace that wait for callers. */
export function readListeners(host: Host, protocols: Listener["protocol"][] = ["tcp", "udp"]): Listener[] {
  return protocols.flatMap((protocol) => [
    ...readTable(host, protocol, ""),
    ...readTable(host, protocol, "6"),
  ]);
}

/** The oldest process that holds each socket, by inode. It looks at every descriptor, so it is not for a login. */
export function socketOwners(
  { files, deadline }: Host,
  pids = processIds(files),
): Map<string, ProcessStatus> {
  const owners = new Map<string, ProcessStatus>();
  for (const pid of pids) {
    const status = deadline.remainingMs() > 0 ? readProcess(files, pid) : null;
    if (!status) continue;
    for (const descriptor of files.list(`/proc/${pid}/fd`)) {
      const target = files.linkTarget(`/proc/${pid}/fd/${descriptor}`);
      const inode = /^socket:\[(\d+)\]$/.exec(target ?? "")?.[1];
      if (inode && status.startTicks < (owners.get(inode)?.startTicks ?? Infinity)) owners.set(inode, status);
    }
  }
  return owners;
}
