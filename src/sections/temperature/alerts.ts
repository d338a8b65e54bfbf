import { type Finding, levelFinding } from "../../model/finding.ts";
import type { ViewContext } from "../../model/source.ts";
import type { Reading } from "../../probes/sensors/find.ts";
import { isCore } from "../../probes/sensors/labels.ts";
import { formatTemperature } from "../../render/units.ts";
import type { TemperatureOptions } from "./options.ts";

/** An NVMe drive is rated by its composite temperature. Its other sensors run hot, or are stuck. */
function isSecondaryDiskSensor({ chip, sensor }: Reading): boolean {
  return chip === "nvme" && sensor.startsWith("Sensor ");
}

export function unknowns(readings: Reading[]): string[] {
  return readings.flatMap(({ label, celsius }) => (celsius === null ? `${label} is not responding` : []));
}

export function alerts(
  readings: Reading[],
  options: TemperatureOptions,
  { display }: ViewContext,
): Finding[] {
  // Cores heat up together, so the hottest speaks for all.
  const hottestCore = readings.filter(isCore).sort((a, b) => (b.celsius ?? 0) - (a.celsius ?? 0))[0];
  return readings
    .filter((reading) => !isCore(reading) || reading === hottestCore)
    .filter((reading) => !isSecondaryDiskSensor(reading))
    .flatMap(({ label, celsius }) =>
      levelFinding(
        `temperature:${label}`,
        options,
        celsius,
        (known) => `${label} is at ${formatTemperature(known, display)}`,
      ),
    );
}
