import { NeedsRoot, orNull } from "../../host/errors.ts";
import { type Host, runFailure } from "../../host/host.ts";
import { askSmartctl, reasonNotToAsk } from "./smart.ts";
import { type SmartctlOutput, scsiUncorrected } from "./smart-report.ts";

export interface Counter {
  name: string;
  value: string;
  /** The drive itself holds it to be past its threshold. */
  isFailing: boolean;
}

/** Reallocated, uncorrectable and pending sectors, and errors on the cable. */
const WEAR_ATTRIBUTES = [5, 187, 197, 198, 199];

function countersOf(output: SmartctlOutput): Counter[] {
  const attributes = (output.ata_smart_attributes?.table ?? [])
    .filter(({ id = 0, when_failed }) => when_failed === "now" || WEAR_ATTRIBUTES.includes(id))
    .map(({ name = "", raw, when_failed }) => ({
      name,
      value: raw?.string ?? "",
      isFailing: when_failed === "now",
    }));
  const nvme = output.nvme_smart_health_information_log;
  const others = Object.entries({
    "media errors": nvme?.media_errors,
    "percent of spare blocks left": nvme?.available_spare,
    "percent of rated life used": nvme?.percentage_used,
    "grown defects": output.scsi_grown_defect_list,
    "pending defects": output.scsi_pending_defects?.count,
    "uncorrected errors": scsiUncorrected(output),
    "degrees Celsius": output.temperature?.current,
    "hours powered on": output.power_on_time?.hours,
  }).flatMap(([name, value]) =>
    value === undefined ? [] : { name, value: String(value), isFailing: false },
  );
  return [...attributes, ...others];
}

/** The drive's own counters; null if asking would wake it. */
export async function readWear(host: Host, name: string): Promise<Counter[] | null> {
  if (reasonNotToAsk(host.files, name)) return null;
  const result = await askSmartctl(host, name);
  const output: SmartctlOutput | null = orNull(() => JSON.parse(result.stdout));
  if (!output) throw runFailure("smartctl", result);
  if (output.smart_status) return countersOf(output);
  const complaint = output.smartctl?.messages?.map(({ string }) => string).join("; ") ?? "";
  if (/Device is in \S+.* mode/.test(complaint)) return null;
  throw complaint.includes("Permission denied") ? new NeedsRoot() : new Error(complaint || "no answer");
}
