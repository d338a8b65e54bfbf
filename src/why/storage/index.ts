import { explainer } from "../explainer.ts";

export const STORAGE_EXPLAINERS = [
  explainer(
    ["disk", "inodes", "forecast"],
    "[Where the space or the inodes are](#disks), deleted files that are held open, and the share of the journal and of container engines",
    () => import("./space.ts"),
  ),
  explainer(
    ["array"],
    "The state, model and [serial number](#which-disk-it-is) of each disk, and the kernel's lines on them. A ZFS pool has its error counts and zpool's own status instead of those lines.",
    () => import("./array.ts"),
  ),
  explainer(
    ["drive"],
    "Its model and serial number, the arrays and mounts on it, its counters of bad sectors and wear, and the kernel's lines",
    () => import("./drive.ts"),
  ),
  explainer(
    ["filesystem", "read-only"],
    "Its disks, ext4's first and last error, btrfs's missing disks, error counts or allocation, and the kernel's lines",
    () => import("./filesystem.ts"),
  ),
  explainer(
    ["lvm"],
    "What fills a thin pool, the unallocated room in the group, and which of its disks are attached or missing",
    () => import("./lvm.ts"),
  ),
  explainer(
    ["mount"],
    "If it is absent: its source in fstab, whether that disk is attached, and why the mount unit failed. If it is dead: its server, what waits on I/O, and the kernel's lines.",
    () => import("./mount.ts"),
  ),
  explainer(
    ["startup"],
    "The device that fstab or crypttab names and the one in use now, or the files of the kernel that would boot",
    () => import("./startup.ts"),
  ),
];
