import type { SystemFiles } from "../../host/files.ts";
import { type Listener, readListeners } from "./listeners.ts";

export type Bound = Pick<Listener, "address" | "port">;

export const ANY_IPV4 = "0.0.0.0";
export const ANY_IPV6 = "0:0:0:0:0:0:0:0";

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
  const path = `/proc/net/${protocol}`;
  if (!files.exists(path)) throw new Error(`${path} cannot be read`);
  return readListeners({ files }, [protocol]).map(({ address, port }) => ({ address, port }));
}
