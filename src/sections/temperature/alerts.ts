import { yellowThenRed } from "../../config/level-option.ts";
import { type Finding, levelFinding, worstFirst } from "../../model/finding.ts";
import type { ViewContext } from "../../model/source.ts";
import type { Reading } from "../../probes/sensors/find.ts";
import { isCore } from "../../probes/sensors/labels.ts";
import { isSecondaryDiskSensor } from "../../probes/sensors/limits.ts";
import { type Levels, levelSeverity, settledLevels } from "../../render/levels.ts";
import { formatTemperature } from "../../render/units.ts";
import type { TemperatureOptions } from "./options.ts";

/** The table for both a reading's colour and its alert. */
export function levelsOf(
  { warning_celsius: warning, critical_celsius: critical }: Reading,
  options: TemperatureOptions,
): Levels {
  return settledLevels(
    options,
    warning === null || critical === null ? null : yellowThenRed(warning, critical),
  );
}

/** The reading that is furthest up its levels, and of equals the hottest. */
export function worstOf(readings: Reading[], options: TemperatureOptions): Reading | undefined {
  const graded = (reading: Reading) => ({
    severity: levelSeverity(levelsOf(reading, options), reading.celsius),
  });
  return readings.toSorted(
    (a, b) => worstFirst(graded(a), graded(b)) || (b.celsius ?? 0) - (a.celsius ?? 0),
  )[0];
}

export function unknowns(readings: Reading[]): string[] {
  return readings.flatMap(({ label, celsius }) => (celsius === null ? `${label} is not responding` : []));
}

export function alerts(
  readings: Reading[],
  options: TemperatureOptions,
  { display }: ViewContext,
): Finding[] {
  // Cores heat up together, so one speaks for all.
  const worstCore = worstOf(readings.filter(isCore), options);
  const isAuto = options.levels === "auto";
  return readings
    .filter((reading) => !isCore(reading) || reading === worstCore)
    .filter((reading) => isAuto || !isSecondaryDiskSensor(reading))
    .flatMap((reading) => {
      const { label, celsius, critical_celsius: critical } = reading;
      return levelFinding(`temperature:${label}`, levelsOf(reading, options), celsius, (known) => ({
        message: `${label} is at ${formatTemperature(known, display)}`,
        detail: isAuto && critical !== null ? `critical from ${formatTemperature(critical, display)}` : null,
        next: "sysstatus --only temperature --watch",
      }));
    });
}
