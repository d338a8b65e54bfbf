import { kernelAtReboot } from "./machine/kernel-at-reboot.ts";
import { sshAtReboot, sudoersAtReboot } from "./machine/login-at-reboot.ts";
import { serversAtReboot } from "./network/servers-at-reboot.ts";
import { networkAtReboot } from "./network/setup-at-reboot.ts";
import type { RebootPart } from "./reboot-part.ts";
import { containersAtReboot } from "./services/containers-at-reboot.ts";
import { unitsAtReboot } from "./services/units-at-reboot.ts";
import { disksAtReboot } from "./storage/disks-at-reboot.ts";
import { encryptionAtReboot } from "./storage/encryption-at-reboot.ts";
import { mountsAtReboot, swapAtReboot } from "./storage/mounts-at-reboot.ts";
import { workAtReboot } from "./upkeep/work-at-reboot.ts";

/** What would not come back. Each name is worded to follow "Not checked:". */
export const LOSSES: Record<string, RebootPart> = {
  sshd: sshAtReboot,
  sudoers: sudoersAtReboot,
  "fstab and crypttab": disksAtReboot,
  "the kernel": kernelAtReboot,
  "encrypted volumes": encryptionAtReboot,
  "services and timers": unitsAtReboot,
  "the containers": containersAtReboot,
  mounts: mountsAtReboot,
  swap: swapAtReboot,
  "servers started by hand": serversAtReboot,
  "the network": networkAtReboot,
};

export const REBOOT_PARTS: Record<string, RebootPart> = { ...LOSSES, "work in progress": workAtReboot };
