// What smartctl's JSON says of an ATA, SCSI or NVMe drive, in terms that fit all three.

interface Attribute {
  id?: number;
  name?: string;
  when_failed?: string;
  flags?: { prefailure?: boolean };
  raw?: { value?: number; string?: string };
}

export interface SmartctlOutput {
  smartctl?: { messages?: { string?: string }[] };
  model_name?: string;
  scsi_model_name?: string;
  serial_number?: string;
  smart_status?: { passed?: boolean; nvme?: { value?: number }; scsi?: { asc?: number; ascq?: number } };
  power_on_time?: { hours?: number };
  temperature?: { current?: number };
  ata_smart_attributes?: { table?: Attribute[] };
  nvme_smart_health_information_log?: Record<string, number | undefined>;
  scsi_grown_defect_list?: number;
  scsi_pending_defects?: { count?: number };
  scsi_error_counter_log?: Record<string, { total_uncorrected_errors?: number }>;
}

export interface DefectCounts {
  /** Sectors that cannot be read now. The count falls as they are rewritten. */
  pending?: number;
  /** Times that data was lost, in the drive's whole life. */
  uncorrectable?: number;
  /** Sectors that spares have replaced. */
  reallocated?: number;
}

/** `notice` is a SCSI warning that foretells no failure, such as one about the enclosure. */
export type Excuse = "heat" | "wear" | "notice";

/** Some makers pack other figures into the upper bytes of a raw value. */
const LARGEST_PLAIN_COUNT = 0xffff;
const NVME = { heat: 0b10, unreliable: 0b100 };
const SCSI = { warning: 0x0b, heat: 0x01, prediction: 0x5d, enduranceMet: 0x73, test: 0xff };

/** A maker may give an id another meaning, and smartctl then gives it another name. */
function ataCount(output: SmartctlOutput, id: number, name: RegExp): number | undefined {
  const found = output.ata_smart_attributes?.table?.find(
    (each) => each.id === id && name.test(each.name ?? ""),
  );
  // Where smartctl knows how a value is packed, its text opens with the count.
  const count = Number.parseInt(found?.raw?.string ?? String(found?.raw?.value), 10);
  return count <= LARGEST_PLAIN_COUNT ? count : undefined;
}

export function scsiUncorrected({ scsi_error_counter_log: log }: SmartctlOutput): number | undefined {
  return log && Object.values(log).reduce((sum, each) => sum + (each.total_uncorrected_errors ?? 0), 0);
}

export function defectsOf(output: SmartctlOutput): DefectCounts {
  return {
    pending: ataCount(output, 197, /^(?:Current_)?Pending_Sector/) ?? output.scsi_pending_defects?.count,
    uncorrectable:
      ataCount(output, 198, /Uncorrectabl/) ??
      output.nvme_smart_health_information_log?.media_errors ??
      scsiUncorrected(output),
    reallocated: ataCount(output, 5, /Realloc|Retired|Bad_Bl/) ?? output.scsi_grown_defect_list,
  };
}

function nvmeExcuse(bits: number, log: Record<string, number | undefined> = {}): Excuse | null {
  if (bits === NVME.heat) return "heat";
  // Many drives call themselves unreliable as soon as their rated writes are used up.
  const isWorn = (log.percentage_used ?? 0) >= 100 && !log.media_errors;
  return isWorn && (bits & ~NVME.heat) === NVME.unreliable ? "wear" : null;
}

function scsiExcuse(code?: number, qualifier?: number): Excuse | null {
  if (code === SCSI.warning) return qualifier === SCSI.heat ? "heat" : "notice";
  if (code !== SCSI.prediction) return null;
  if (qualifier === SCSI.test) return "notice";
  return qualifier === SCSI.enduranceMet ? "wear" : null;
}

/** Only a pre-failure attribute that is past its threshold makes the verdict FAILED. */
function ataExcuse(attributes: Attribute[] = []): Excuse | null {
  const causes = attributes
    .filter(({ when_failed, flags }) => when_failed === "now" && flags?.prefailure !== false)
    .map(({ name = "" }) => name);
  if (causes.length === 0 || !causes.every((name) => /Temp|Wear|Life/.test(name))) return null;
  return causes.every((name) => name.includes("Temp")) ? "heat" : "wear";
}

export function excuseOf(output: SmartctlOutput): Excuse | null {
  const { nvme, scsi } = output.smart_status ?? {};
  if (nvme) return nvmeExcuse(nvme.value ?? 0, output.nvme_smart_health_information_log);
  return scsi ? scsiExcuse(scsi.asc, scsi.ascq) : ataExcuse(output.ata_smart_attributes?.table);
}
