import type { Host } from "../../host/host.ts";
import { type Finding, finding } from "../../model/finding.ts";
import {
  type MemoryController,
  readMemoryControllers,
  requireOwnHardware,
} from "../../probes/machine/hardware.ts";
import { counted } from "../../render/units.ts";
import { shellWord } from "../../util/shell.ts";

export const section = "hardware";

export function collect(host: Host): MemoryController[] {
  requireOwnHardware(host);
  return readMemoryControllers(host.files);
}

export function unknowns(controllers: MemoryController[]): string[] {
  return controllers.flatMap(({ name, uncorrected }) =>
    uncorrected === null ? `the error count of memory controller ${name} cannot be read` : [],
  );
}

export function alerts(controllers: MemoryController[]): Finding[] {
  return controllers.flatMap(({ name, uncorrected }) =>
    finding(`ecc:${name}`, uncorrected ? "critical" : "ok", () => ({
      message: `memory controller ${name} has had ${counted(uncorrected ?? 0, "uncorrectable error")}`,
      detail: "since boot; data may be corrupt",
      next: `grep -r . ${shellWord(`/sys/devices/system/edac/mc/${name}`)} --include='*ue_count' --include='*label'`,
    })),
  );
}
