import type { Host } from "../../host/host.ts";
import { findSensors, type Reading } from "../../probes/sensors/find.ts";
import { numberRepeats } from "../../probes/sensors/labels.ts";
import { readSensors } from "../../probes/sensors/read.ts";
import { wildcardMatcher } from "../../util/wildcard.ts";
import type { TemperatureOptions } from "./options.ts";

export const refresh = "temps";

export async function collect(host: Host, options: TemperatureOptions): Promise<Reading[]> {
  const isExcluded = await wildcardMatcher(options.exclude, true);
  const isWanted = ({ label, chip, sensor }: Pick<Reading, "label" | "chip" | "sensor">) =>
    ![label, chip, sensor].some(isExcluded);
  if (host.platform !== "linux")
    return (await (await import("../../probes/portable.ts")).portableTemperatures(host)).filter(isWanted);
  const sensors = numberRepeats(findSensors(host.files)).filter(
    (sensor) => isWanted(sensor) && (options.wake_devices || !sensor.isAsleep),
  );
  return readSensors(host, sensors);
}
