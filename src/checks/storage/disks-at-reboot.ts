import { readBootDisks } from "../../probes/storage/boot-disks.ts";
import type { RebootPart } from "../reboot-part.ts";
import { alerts, unknowns } from "./boot-disks.ts";

export const disksAtReboot: RebootPart = (host) => {
  const disks = readBootDisks(host);
  return { findings: alerts(disks), unchecked: unknowns(disks) };
};
