import type { SystemFiles } from "../../host/files.ts";

/** The names in /dev of the NVMe controllers and of the ATA, SCSI and USB disks. */
export function driveNames(files: SystemFiles): string[] {
  return [...files.list("/sys/class/nvme"), ...files.list("/sys/block").filter((name) => /^sd/.test(name))];
}
