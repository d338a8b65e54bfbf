import { hostname } from "node:os";
import type { Host } from "./host.ts";

/** The host name, also where there is no /proc. */
export function machineName(host: Host): string {
  return host.files.readValue("/proc/sys/kernel/hostname") || hostname();
}
