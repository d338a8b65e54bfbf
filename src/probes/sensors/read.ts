import type { Host } from "../../host/host.ts";
import { groupBy } from "../../util/lists.ts";
import { finiteOrNull } from "../../util/numbers.ts";
import type { Reading, Sensor } from "./find.ts";
import { chipKey, isMainboardChip } from "./labels.ts";

/** These read a CPU register. Other drivers talk to firmware or a bus, which can stall for minutes. */
const INSTANT_CHIPS = new Set(["coretemp", "k10temp", "zenpower", "x86_pkg_temp", "cpu_thermal"]);

/** Reads the files side by side. Each prints its number and value, or its number alone if it fails. */
const READ_EACH = 'n=0; for file; do { v=; read -r v <"$file"; echo "$n $v"; } & n=$((n + 1)); done; wait';

/** Millidegrees for each sensor that answered; null where it had no value. */
async function readInChild(host: Host, sensors: Sensor[]): Promise<Map<Sensor, number | null>> {
  if (sensors.length === 0) return new Map();
  const inputs = sensors.map((sensor) => host.files.locate(sensor.input));
  const { stdout } = await host.run("/bin/sh", ["-c", READ_EACH, "sh", ...inputs]);
  const answers = new Map<Sensor, number | null>();
  for (const [, index, value] of stdout.matchAll(/^(\d+) (.*)$/gm)) {
    const sensor = sensors[Number(index)];
    if (sensor) answers.set(sensor, finiteOrNull(value));
  }
  return answers;
}

/** An input with nothing connected reads as the end of its range, or as 0 on a mainboard's chip. */
function isPlausible(celsius: number, sensor: Sensor): boolean {
  if (celsius === 0 && isMainboardChip(sensor.chip)) return false;
  return celsius > -50 && celsius < 200 && !(celsius >= 127 && celsius <= 128);
}

export async function readSensors(host: Host, sensors: Sensor[]): Promise<Reading[]> {
  const byInstant = groupBy(sensors, ({ chip }) => INSTANT_CHIPS.has(chipKey(chip)));
  const values = await readInChild(host, byInstant.get(false) ?? []);
  for (const sensor of byInstant.get(true) ?? []) values.set(sensor, host.files.readNumber(sensor.input));

  return sensors.flatMap((found): Reading[] => {
    const { label, chip, sensor } = found;
    const value = values.get(found);
    if (value === undefined) return [{ label, celsius: null, chip, sensor }];
    return value !== null && isPlausible(value / 1000, found)
      ? [{ label, celsius: value / 1000, chip, sensor }]
      : [];
  });
}
