import type { Host } from "../../host/host.ts";
import { withDisplayName } from "../../model/display-name.ts";
import { findSensors, type Reading } from "../../probes/machine/sensors/find.ts";
import { numberRepeats } from "../../probes/machine/sensors/labels.ts";
import { readSensors } from "../../probes/machine/sensors/read.ts";
import { wildcardMatcher } from "../../util/wildcard.ts";
import { settingsOf } from "./alerts.ts";
import type { TemperatureOptions } from "./options.ts";

export const refresh = "temps";

async function wantedReadings(host: Host, options: TemperatureOptions): Promise<Reading[]> {
  const isExcluded = await wildcardMatcher(options.exclude, true);
  const isWanted = (each: Pick<Reading, "label" | "chip" | "sensor">) =>
    ![each.label, each.chip, each.sensor].some(isExcluded) &&
    (options.show_others || settingsOf(each, options) !== undefined);
  if (host.platform !== "linux")
    return (await (await import("../../probes/machine/portable.ts")).portableTemperatures(host)).filter(
      isWanted,
    );
  const sensors = numberRepeats(findSensors(host.files)).filter(
    (sensor) => isWanted(sensor) && (options.wake_devices || !sensor.isAsleep),
  );
  return readSensors(host, sensors);
}

export async function collect(host: Host, options: TemperatureOptions): Promise<Reading[]> {
  const readings = await wantedReadings(host, options);
  return readings.map((reading) => withDisplayName(reading, settingsOf(reading, options)?.display_name));
}
