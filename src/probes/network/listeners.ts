import { Absent } from "../../host/errors.ts";
import type { SystemFiles } from "../../host/files.ts";
import type { Host } from "../../host/host.ts";
import { type ProcessStatus, processIds, readProcess } from "../../host/process-table.ts";

export interface Listener {
  /** IPv6 is written in full, without `::`. */
  address: string;
  port: number;
  protocol: "tcp" | "udp";
  isLoopback: boolean;
  /** Who made the socket. */
  uid: number;
  inode: string;
  /** For TCP, the connections that wait to be accepted. */
  queued: number;
}

/** TCP's LISTEN, and the state of a UDP socket that has no peer. */
const WAITING = { tcp: "0A", udp: "07" };
const ROW = /^ *\d+: (\w{8}|\w{32}):(\w+) \S+ (0A|07) +\w+:(\w+) +\S+ +\S+ +(\d+) +\S+ +(\d+)/gm;
const HEAD_BYTES = 512 * 1024;
const MOST_BYTES = 64 * 1024 * 1024;

/** The kernel prints each group of four bytes as a little-endian number. */
export function decodeAddress(hex: string): string {
  const bytes = Buffer.from(hex, "hex").swap32();
  if (bytes.length === 4 || /^0{16}FFFF0000/.test(hex)) return bytes.subarray(-4).join(".");
  return Array.from({ length: 8 }, (_, group) => bytes.readUInt16BE(2 * group).toString(16)).join(":");
}

/** Listening sockets come first in TCP's table, so a busy server's connections need not be read. */
function readWaitingRows(files: SystemFiles, path: string, protocol: Listener["protocol"]): string | null {
  const head = protocol === "tcp" ? files.read(path, HEAD_BYTES) : null;
  const isEnough = head !== null && (head.length < HEAD_BYTES || !head.slice(-1024).includes(" 0A "));
  return isEnough ? head : files.read(path, MOST_BYTES);
}

function readTable(files: SystemFiles, protocol: Listener["protocol"], family: "" | "6"): Listener[] {
  const path = `/proc/net/${protocol}${family}`;
  if (!files.exists(path)) {
    if (family === "6") return [];
    throw new Absent(`there is no ${path}`);
  }
  const table = readWaitingRows(files, path, protocol);
  if (!table) throw new Error(`${path} cannot be read`);
  // A user's sockets may have pushed the system's out, which must not pass for closed.
  if (table.length >= MOST_BYTES) throw new Error(`${path} has too many sockets to read`);
  return [...table.matchAll(ROW)].flatMap(([, hex = "", port = "", state, queued = "", uid, inode = ""]) => {
    if (state !== WAITING[protocol]) return [];
    const address = decodeAddress(hex);
    return {
      address,
      port: Number.parseInt(port, 16),
      protocol,
      isLoopback: address.startsWith("127.") || address === "0:0:0:0:0:0:0:1",
      uid: Number(uid),
      inode,
      queued: Number.parseInt(queued, 16),
    };
  });
}

/** The sockets of our own network namespace that wait for callers. */
export function readListeners(
  { files }: Pick<Host, "files">,
  protocols: Listener["protocol"][] = ["tcp", "udp"],
): Listener[] {
  return protocols.flatMap((protocol) => [
    ...readTable(files, protocol, ""),
    ...readTable(files, protocol, "6"),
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
