import type { Host } from "../../../host/host.ts";
import { groupBy } from "../../../util/lists.ts";
import { finiteOrNull } from "../../../util/numbers.ts";
import { isContainer } from "../guest.ts";
import type { Reading, Sensor } from "./find.ts";
import { chipKey, isMainboardChip } from "./labels.ts";
import { limitsOf, NO_LIMITS } from "./limits.ts";

/** These read a CPU register. Other drivers talk to firmware or a bus, which can stall for minutes. */
const INSTANT_CHIPS = new Set(["coretemp", "k10temp", "zenpower", "x86_pkg_temp", "cpu_thermal"]);

const KINDS = ["input", "max", "crit", "fault"] as const;
type Values = Record<(typeof KINDS)[number], number | null>;

/** Reads the sensors side by side, each from its four files. Each prints its number and values, with commas between. */
const READ_EACH = `n=0; while [ $# -gt 0 ]; do
  { line=$n; for file in "$1" "$2" "$3" "$4"; do v=; [ -z "$file" ] || read -r v <"$file"; line="$line,$v"; done; echo "$line"; } &
  n=$((n + 1)); shift 4
done; wait`;

function valuesFrom(read: (kind: keyof Values) => number | null): Values {
  return { input: read("input"), max: read("max"), crit: read("crit"), fault: read("fault") };
}

/** The values of each sensor that answered. */
async function readInChild(host: Host, sensors: Sensor[]): Promise<Map<Sensor, Values>> {
  if (sensors.length === 0) return new Map();
  const paths = sensors.flatMap(({ files }) =>
    KINDS.map((kind) => (files[kind] ? host.files.locate(files[kind]) : "")),
  );
  const { stdout } = await host.run("/bin/sh", ["-c", READ_EACH, "sh", ...paths]);
  const answers = new Map<Sensor, Values>();
  for (const [, index, rest = ""] of stdout.matchAll(/^(\d+),(.*)$/gm)) {
    const sensor = sensors[Number(index)];
    if (sensor)
      answers.set(
        sensor,
        valuesFrom((kind) => finiteOrNull(rest.split(",")[KINDS.indexOf(kind)])),
      );
  }
  return answers;
}

function readInstant({ files }: Host, sensor: Sensor): Values {
  return valuesFrom((kind) => (sensor.files[kind] ? files.readNumber(sensor.files[kind]) : null));
}

/** An input with nothing connected reads as the end of its range, or as 0 on a mainboard's chip. */
function isPlausible(celsius: number, sensor: Sensor): boolean {
  if (celsius === 0 && isMainboardChip(sensor.chip)) return false;
  return celsius > -50 && celsius < 200 && !(celsius >= 127 && celsius <= 128);
}

/** No board's air is this hot. The input is unwired, and floats as AUXTIN does. */
function isFloating(celsius: number, { chip, sensor }: Sensor): boolean {
  return isMainboardChip(chip) && sensor === "SYSTIN" && celsius >= 100;
}

export async function readSensors(host: Host, sensors: Sensor[]): Promise<Reading[]> {
  const byInstant = groupBy(sensors, ({ chip }) => INSTANT_CHIPS.has(chipKey(chip)));
  const values = await readInChild(host, byInstant.get(false) ?? []);
  for (const sensor of byInstant.get(true) ?? []) values.set(sensor, readInstant(host, sensor));

  return sensors.flatMap((found): Reading[] => {
    const { label, chip, sensor } = found;
    const stated = values.get(found);
    if (stated === undefined) return [{ label, celsius: null, chip, sensor, ...NO_LIMITS }];
    if (stated.input === null || stated.fault || !isPlausible(stated.input / 1000, found)) return [];
    // A container sees its host's sensors.
    const isUnjudged = isContainer(host.files) || isFloating(stated.input / 1000, found);
    const limits = isUnjudged ? NO_LIMITS : limitsOf(found, stated);
    return [{ label, celsius: stated.input / 1000, chip, sensor, ...limits }];
  });
}
