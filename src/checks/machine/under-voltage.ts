import type { Host } from "../../host/host.ts";
import { type Finding, finding } from "../../model/finding.ts";
import { isUnderVoltage, requireOwnHardware } from "../../probes/machine/hardware.ts";

export const section = "hardware";

export function collect(host: Host): boolean {
  requireOwnHardware(host);
  return isUnderVoltage(host.files);
}

export function alerts(isLow: boolean): Finding[] {
  return finding("power:under-voltage", isLow ? "warning" : "ok", () => ({
    message: "the power supply's voltage is too low",
    detail: "under-voltage slows the board and can corrupt its card",
    next: "vcgencmd get_throttled",
  }));
}
