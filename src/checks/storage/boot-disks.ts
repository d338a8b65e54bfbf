import type { Host } from "../../host/host.ts";
import type { Finding } from "../../model/finding.ts";
import { type BootDisks, readBootDisks } from "../../probes/storage/boot-disks.ts";
import { mountTrouble } from "./mount-trouble.ts";

export const section = "storage";
export const collect = readBootDisks;

export function confirm(host: Host, stored: BootDisks): BootDisks {
  const { missing, hidden } = readBootDisks(host);
  return {
    missing: missing.filter(({ mount }) => stored.missing.some((old) => old.mount === mount)),
    hidden,
  };
}

export function alerts({ missing }: BootDisks): Finding[] {
  return missing.map(({ mount, table }) => ({
    id: `startup:${mount}`,
    sameAs: mountTrouble(mount),
    severity: "critical",
    message: `the next boot would stop at ${mount}`,
    detail: `${table} names a device that is not there`,
    next: table === "/etc/fstab" ? "findmnt --verify" : "lsblk --fs",
  }));
}

export function unknowns({ hidden }: BootDisks): string[] {
  return hidden.map((mount) => `the device of ${mount}, which may be inside a locked volume`);
}
