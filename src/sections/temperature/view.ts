import type { SectionContext } from "../../model/source.ts";
import type { Reading } from "../../probes/machine/sensors/find.ts";
import { type Block, moreNote, type Row, worstItems } from "../../render/blocks.ts";
import { temperatureText } from "../../render/gauge.ts";
import { levelSeverity, severityRank } from "../../render/levels.ts";
import { YELLOW } from "../../render/style.ts";
import { styled } from "../../render/text.ts";
import { isPlainCore, levelsOf, worstOf } from "./alerts.ts";
import type { TemperatureOptions } from "./options.ts";

const MOST_CORES_LISTED = 4;
/** More than any reading, so that a sensor past its limit keeps its row before a hotter one that is not. */
const DEGREES_PER_SEVERITY = 1000;

/** The cores that one row stands for, or none if there are few enough to list. */
function summarisedCores(readings: Reading[], options: TemperatureOptions): Reading[] {
  const cores = readings.filter((reading) => isPlainCore(reading, options) && reading.celsius !== null);
  return cores.length > MOST_CORES_LISTED ? cores : [];
}

export function view(readings: Reading[], { options, display }: SectionContext<TemperatureOptions>): Block[] {
  const degrees = (reading: Reading, celsius = reading.celsius ?? 0) =>
    temperatureText(celsius, levelsOf(reading, options), display);
  const heatOf = (reading: Reading) =>
    severityRank(levelSeverity(levelsOf(reading, options), reading.celsius)) * DEGREES_PER_SEVERITY +
    (reading.celsius ?? 0);
  const cores = options.all_cores ? [] : summarisedCores(readings, options);
  const summarised = new Set(cores);

  const rows = readings.flatMap((reading): (Row & { heat: number })[] => {
    const { celsius, display_name: label = reading.label } = reading;
    if (celsius === null)
      return [{ key: label, value: styled("not responding", YELLOW), heat: Number.MAX_VALUE }];
    if (!summarised.has(reading)) return [{ key: label, value: degrees(reading), heat: heatOf(reading) }];
    if (reading !== cores[0]) return [];
    const values = cores.map((core) => core.celsius ?? 0);
    const worst = worstOf(cores, options) ?? reading;
    const value = [
      degrees(worst, Math.min(...values)),
      " to ",
      degrees(worst, Math.max(...values)),
      ` (${cores.length} cores)`,
    ];
    return [{ key: "CPU cores", value, heat: heatOf(worst) }];
  });
  const limit = options.max_rows + (options.all_cores ? summarisedCores(readings, options).length : 0);
  const { shown, hidden } = worstItems(rows, limit, (row) => row.heat);
  return [{ kind: "rows", rows: shown.map((row) => ({ ...row, icon: "\uf2c9" })) }, ...moreNote(hidden)];
}
