import { Absent } from "../../host/errors.ts";
import type { SystemFiles } from "../../host/files.ts";
import { type Host, requireLinux } from "../../host/host.ts";
import { isContainer } from "./guest.ts";

export interface MemoryController {
  name: string;
  /** Since boot, or since the counters were reset. */
  uncorrected: number | null;
}

export const EDAC = "/sys/devices/system/edac/mc";
const HWMON = "/sys/class/hwmon";

/** A container sees its host's devices, and can do nothing about them. */
export function requireOwnHardware(host: Host): void {
  requireLinux(host);
  if (isContainer(host.files)) throw new Absent("the hardware is the host's");
}

export function readMemoryControllers(files: SystemFiles): MemoryController[] {
  return files
    .list(EDAC)
    .filter((name) => /^mc\d+$/.test(name))
    .map((name) => ({ name, uncorrected: files.readNumber(`${EDAC}/${name}/ue_count`) }));
}

/** Whether a Raspberry Pi's voltage dipped in the driver's last poll, which comes every 2 seconds. */
export function isUnderVoltage(files: SystemFiles): boolean {
  return files.list(HWMON).some((chip) => {
    const alarm = `${HWMON}/${chip}/in0_lcrit_alarm`;
    // The name comes before the alarm, since another chip's could wait on a bus.
    return (
      files.exists(alarm) &&
      files.readValue(`${HWMON}/${chip}/name`) === "rpi_volt" &&
      files.readNumber(alarm) === 1
    );
  });
}

export interface MemoryModule {
  /** The board's name for its slot, where the driver knows it. */
  label: string;
  uncorrected: number | null;
  corrected: number | null;
}

export function readMemoryModules(files: SystemFiles, controller: string): MemoryModule[] {
  const folder = `${EDAC}/${controller}`;
  return files
    .list(folder)
    .filter((name) => /^(?:dimm|rank)\d+$/.test(name))
    .map((name) => ({
      label: files.readValue(`${folder}/${name}/dimm_label`) ?? name,
      uncorrected: files.readNumber(`${folder}/${name}/dimm_ue_count`),
      corrected: files.readNumber(`${folder}/${name}/dimm_ce_count`),
    }));
}

/** A Raspberry Pi firmware's flags, from the lowest bit. Sixteen bits higher, each tells of the time since the boot. */
const THROTTLING_FLAGS = ["under-voltage", "a capped frequency", "throttling", "the soft temperature limit"];
const SINCE_BOOT = 16;

/** The flags that the firmware has raised. */
export async function readThrottling(host: Host): Promise<{ now: string[]; sinceBoot: string[] }> {
  const bits = Number((await host.output("vcgencmd", ["get_throttled"])).split("=")[1]);
  const raised = (shift: number) => THROTTLING_FLAGS.filter((_, bit) => bits & (1 << (bit + shift)));
  return { now: raised(0), sinceBoot: raised(SINCE_BOOT) };
}

export function boardModel(files: SystemFiles): string | null {
  return files.readValue("/sys/firmware/devicetree/base/model");
}
