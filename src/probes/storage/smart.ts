import { NeedsRoot, orNull } from "../../host/errors.ts";
import type { SystemFiles } from "../../host/files.ts";
import { type Host, runFailure } from "../../host/host.ts";
import type { RunResult } from "../../host/run.ts";
import { type DefectCounts, defectsOf, type Excuse, excuseOf, type SmartctlOutput } from "./smart-report.ts";

export interface Drive {
  device: string;
  model: string | null;
  serial: string | null;
  /** `unsupported` is a drive that has no verdict to give, as most virtual ones. */
  state: "passed" | "failed" | "asleep" | "unsupported" | "unknown";
  /** The bits of an NVMe drive's critical warning. */
  criticalWarning: number;
  /** What a failed verdict comes down to, if that is less than a failure. */
  excuse: Excuse | null;
  defects: DefectCounts;
  /** Why the state is unknown. */
  reason: string | null;
}

export const SMARTCTL_ARGUMENTS = ["--json", "--info", "--health", "--attributes", "--nocheck=standby"];

/** A SCSI disk counts its uncorrected errors and pending defects in logs of their own. */
export const SCSI_ARGUMENTS = ["--log=error"];

/** smartctl's exit code has this bit if it could not open or identify the drive. */
const NOT_OPENED = 2;

/** What can be told without sending the drive a command. */
export function reasonNotToAsk(files: SystemFiles, name: string): Drive["state"] | null {
  const folder = name.startsWith("nvme") ? `/sys/class/nvme/${name}` : `/sys/block/${name}`;
  const route = files.resolve(folder) ?? "";
  const isRemote = /\/(?:session\d+|rport-[^/]+|nvme-fabrics)\//.test(route);
  // Many USB bridges spin the disk up to answer whether it is spinning.
  const isUsbDisk = /\/usb\d+\//.test(route) && files.readNumber(`${folder}/queue/rotational`) === 1;
  if (isRemote || isUsbDisk || files.readNumber(`${folder}/size`) === 0) return "unsupported";
  // Merely opening a suspended device resumes it.
  return files.readValue(`${folder}/device/power/runtime_status`) === "suspended" ? "asleep" : null;
}

export function askSmartctl(host: Host, name: string): Promise<RunResult> {
  // Left to find the type out, smartctl may spin the disk up.
  const type = host.files.readValue(`/sys/block/${name}/device/vendor`) === "ATA" ? ["--device=sat"] : [];
  const more = name.startsWith("sd") && type.length === 0 ? SCSI_ARGUMENTS : [];
  return host.run("smartctl", [...SMARTCTL_ARGUMENTS, ...more, ...type, `/dev/${name}`]);
}

function stateOf(output: SmartctlOutput, complaint: string, exitCode: number): Drive["state"] {
  const passed = output.smart_status?.passed;
  if (passed !== undefined) return passed ? "passed" : "failed";
  if (/Device is in \S+.* mode/.test(complaint)) return "asleep";
  // A RAID controller's volume, where smartctl asks for the number of a disk behind it.
  if (/-d \w+/.test(complaint)) return "unsupported";
  return exitCode & NOT_OPENED ? "unknown" : "unsupported";
}

/** The drive's own verdict, and its counts of defects. */
export async function readDrive(host: Host, name: string): Promise<Drive> {
  const device = `/dev/${name}`;
  const blank = {
    device,
    model: null,
    serial: null,
    criticalWarning: 0,
    excuse: null,
    defects: {},
    reason: null,
  };
  const unasked = reasonNotToAsk(host.files, name);
  if (unasked) return { ...blank, state: unasked };
  const result = await askSmartctl(host, name);
  const output: SmartctlOutput | null = orNull(() => JSON.parse(result.stdout));
  if (!output || result.exitCode === null)
    return { ...blank, state: "unknown", reason: runFailure("smartctl", result).message };
  const complaint = output.smartctl?.messages?.map(({ string }) => string).join("; ") ?? "";
  if (complaint.includes("Permission denied")) throw new NeedsRoot();
  const state = stateOf(output, complaint, result.exitCode);
  return {
    device,
    model: output.model_name ?? output.scsi_model_name ?? null,
    serial: output.serial_number ?? null,
    state,
    criticalWarning: output.smart_status?.nvme?.value ?? 0,
    excuse: state === "failed" ? excuseOf(output) : null,
    defects: defectsOf(output),
    reason: state === "unknown" ? complaint || "it does not answer" : null,
  };
}
