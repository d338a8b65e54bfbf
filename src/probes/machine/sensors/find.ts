import path from "node:path";
import type { SystemFiles } from "../../../host/files.ts";
import type { Nameable } from "../../../model/display-name.ts";
import { naturalOrder } from "../../../util/lists.ts";
import { chipKey, sensorLabel } from "./labels.ts";
import type { Limits } from "./limits.ts";

export interface Reading extends Limits, Nameable {
  label: string;
  /** Null if the sensor did not answer in time. */
  celsius: number | null;
  /** The driver's name, and its name for the sensor, as `sensors` prints them. */
  chip: string;
  sensor: string;
}

export interface Sensor extends Pick<Reading, "label" | "chip" | "sensor"> {
  /** The files that give the reading and its limits in millidegrees, and the flag for a broken sensor. */
  files: { input: string; max: string | null; crit: string | null; fault: string | null };
  /** Reading it could spin a disk up or wake a device. */
  isAsleep: boolean;
}

const HWMON = "/sys/class/hwmon";
const THERMAL = "/sys/class/thermal";

function entries(files: SystemFiles, directory: string, pattern: RegExp): string[] {
  return files
    .list(directory)
    .filter((name) => pattern.test(name))
    .sort(naturalOrder);
}

function diskOf(files: SystemFiles, chip: string, device: string): string | null {
  if (chip === "drivetemp") return files.list(`${device}/block`)[0] ?? "Disk";
  if (chip !== "nvme") return null;
  const name = path.basename(files.resolve(device) ?? "");
  return /^nvme\d+$/.test(name) ? name : (files.list(`${device}/nvme`)[0] ?? "NVMe");
}

function chipSensors(files: SystemFiles, home: string): Sensor[] {
  const device = `${home}/device`;
  // Old drivers keep their files in the device's directory.
  const directory = files.exists(`${home}/name`) || !files.exists(`${device}/name`) ? home : device;
  const chip = files.readValue(`${directory}/name`) ?? path.basename(home);
  const isAsleep = chip === "drivetemp" || files.readValue(`${device}/power/runtime_status`) === "suspended";
  const disk = diskOf(files, chip, device);
  const offered = new Set(entries(files, directory, /^temp\d+_(?:input|max|crit|fault)$/));
  const inputs = [...offered].filter((file) => file.endsWith("_input"));
  const sensors = inputs.map((file) => {
    const name = file.replace("_input", "");
    const beside = (kind: string) => (offered.has(`${name}_${kind}`) ? `${directory}/${name}_${kind}` : null);
    const given = files.readValue(`${directory}/${name}_label`);
    return {
      label: sensorLabel(chip, given, disk),
      chip,
      sensor: given ?? name,
      files: {
        input: `${directory}/${file}`,
        max: beside("max"),
        crit: beside("crit"),
        fault: beside("fault"),
      },
      isAsleep,
    };
  });
  // Where AMD gives both, Tctl is Tdie plus an offset for fan control, and no temperature.
  return sensors.some(({ sensor }) => sensor === "Tdie")
    ? sensors.filter(({ sensor }) => sensor !== "Tctl")
    : sensors;
}

function criticalTrip(files: SystemFiles, zone: string): string | null {
  const trip = entries(files, zone, /^trip_point_\d+_type$/).find(
    (file) => files.readValue(`${zone}/${file}`) === "critical",
  );
  return trip ? `${zone}/${trip.replace("_type", "_temp")}` : null;
}

/** Lists the sensors without reading any. A thermal zone that hwmon also offers is listed once. */
export function findSensors(files: SystemFiles): Sensor[] {
  const monitored = entries(files, HWMON, /^hwmon\d+$/).flatMap((name) =>
    chipSensors(files, `${HWMON}/${name}`),
  );
  const known = new Set(monitored.map(({ chip }) => chipKey(chip)));
  if (known.has("coretemp")) known.add("x86_pkg_temp");
  const zones = entries(files, THERMAL, /^thermal_zone\d+$/).flatMap((zone) => {
    const chip = files.readValue(`${THERMAL}/${zone}/type`) ?? zone;
    if (known.has(chipKey(chip))) return [];
    return {
      label: sensorLabel(chip, null, null),
      chip,
      sensor: chip,
      files: {
        input: `${THERMAL}/${zone}/temp`,
        max: null,
        crit: criticalTrip(files, `${THERMAL}/${zone}`),
        fault: null,
      },
      isAsleep: false,
    };
  });
  return [...monitored, ...zones];
}
