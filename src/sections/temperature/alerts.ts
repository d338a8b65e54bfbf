import { yellowThenRed } from "../../config/level-option.ts";
import { entriesIn, tableOf } from "../../config/named-option.ts";
import { bothNames } from "../../model/display-name.ts";
import { type Finding, levelFinding, worstFirst } from "../../model/finding.ts";
import type { ViewContext } from "../../model/source.ts";
import type { Reading } from "../../probes/machine/sensors/find.ts";
import { isCore } from "../../probes/machine/sensors/labels.ts";
import { isSecondaryDiskSensor } from "../../probes/machine/sensors/limits.ts";
import { type AutoLevels, type Levels, levelSeverity, settledLevels } from "../../render/levels.ts";
import { formatTemperature } from "../../render/units.ts";
import type { TemperatureOptions } from "./options.ts";

/** The settings that name a sensor: by its label, or else its driver's name for it, or else its chip. */
export function settingsOf(
  { label, sensor, chip }: Pick<Reading, "label" | "chip" | "sensor">,
  { sensors }: TemperatureOptions,
) {
  const entries = entriesIn(sensors);
  return [label, sensor, chip]
    .flatMap((known) => entries.filter(([name]) => name.toLowerCase() === known.toLowerCase()))
    .at(0)?.[1];
}

/** A core that the config singles out is neither summarised nor covered by another core's alert. */
export function isPlainCore(reading: Reading, options: TemperatureOptions): boolean {
  const isSingledOut = [reading.label, reading.sensor].some((name) =>
    settingsOf({ label: name, sensor: name, chip: name }, options),
  );
  return isCore(reading) && !isSingledOut;
}

function sensorTable(reading: Reading, options: TemperatureOptions): AutoLevels {
  return tableOf<AutoLevels>(settingsOf(reading, options), options);
}

/** The table for both a reading's colour and its alert. */
export function levelsOf(reading: Reading, options: TemperatureOptions): Levels {
  const { warning_celsius: warning, critical_celsius: critical } = reading;
  return settledLevels(
    sensorTable(reading, options),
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
  // Cores heat up together, so one alert covers them all.
  const isPlain = (reading: Reading) => isPlainCore(reading, options);
  const worstCore = worstOf(readings.filter(isPlain), options);
  const isAuto = (reading: Reading) => sensorTable(reading, options).levels === "auto";
  return readings
    .filter((reading) => !isPlain(reading) || reading === worstCore)
    .filter(
      (reading) =>
        isAuto(reading) || sensorTable(reading, options) !== options || !isSecondaryDiskSensor(reading),
    )
    .flatMap((reading) => {
      const { label, celsius, critical_celsius: critical } = reading;
      return levelFinding(`temperature:${label}`, levelsOf(reading, options), celsius, (known) => ({
        message: `${bothNames(reading, label)} is at ${formatTemperature(known, display)}`,
        detail:
          isAuto(reading) && critical !== null
            ? `critical from ${formatTemperature(critical, display)}`
            : null,
        next: "sysstatus --only temperature --watch",
      }));
    });
}
