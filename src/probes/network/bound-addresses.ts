import type { SystemFiles } from "../../host/files.ts";

export interface Bound {
  /** IPv6 is written in full, without `::`. */
  address: string;
  port: number;
}

export const ANY_IPV4 = "0.0.0.0";
export const ANY_IPV6 = "0:0:0:0:0:0:0:0";

/** Listening sockets come first in TCP's table, so a busy server's connections need not be read. */
const MAX_BYTES = { tcp: 512 * 1024, udp: 16 * 1024 * 1024 };
const WAITING = { tcp: "0A", udp: "07" };

/** The kernel prints each group of four bytes as a little-endian number. */
function decode(hex: string): string {
  const bytes = Buffer.from(hex, "hex").swap32();
  if (bytes.length === 4 || /^0{16}FFFF0000/.test(hex)) return bytes.subarray(-4).join(".");
  return Array.from({ length: 8 }, (_, group) => bytes.readUInt16BE(2 * group).toString(16)).join(":");
}

/** An address from a config, written as in `Bound`. Null for anything else, such as a host's name. */
export function plainAddress(text: string): string | null {
  if (/^\d{1,3}(?:\.\d{1,3}){3}$/.test(text)) return text;
  if (!/^[\da-f]{0,4}(?::[\da-f]{0,4}){2,7}$/i.test(text)) return null;
  const [head = [], tail = []] = text.split("::").map((half) => half.split(":").filter(Boolean));
  const groups = [...head, ...Array(8 - head.length - tail.length).fill("0"), ...tail];
  return groups.map((group) => Number.parseInt(group, 16).toString(16)).join(":");
}

export function isAnyAddress(address: string): boolean {
  return address === ANY_IPV4 || address === ANY_IPV6;
}

/** Where the sockets of our own network namespace wait for callers. */
export function boundAddresses(files: SystemFiles, protocol: "tcp" | "udp"): Bound[] {
  return ["", "6"].flatMap((family) => {
    const path = `/proc/net/${protocol}${family}`;
    const table = files.read(path, MAX_BYTES[protocol]);
    if (table === null && family === "") throw new Error(`${path} cannot be read`);
    const rows = (table ?? "").matchAll(/^ *\d+: (\w{8}|\w{32}):(\w{4}) \S+ (0A|07) /gm);
    return [...rows].flatMap(([, address = "", port = "", state]) =>
      state === WAITING[protocol] ? { address: decode(address), port: Number.parseInt(port, 16) } : [],
    );
  });
}
