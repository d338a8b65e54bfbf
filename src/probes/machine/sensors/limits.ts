import { chipKey, isMainboardChip } from "./labels.ts";

/** In Celsius. Both are null for a reading that says nothing of this machine's health. */
export interface Limits {
  warning_celsius: number | null;
  critical_celsius: number | null;
}

export const NO_LIMITS: Limits = { warning_celsius: null, critical_celsius: null };
export const USUAL_LIMITS: Limits = { warning_celsius: 70, critical_celsius: 85 };

/** Chips whose own figures mislead, with a warning and a critical limit in their place. */
const KNOWN_LIMITS: [RegExp, number, number][] = [
  // The driver's max is a constant 70, and these CPUs are built to run at up to 95.
  [/^(?:k10temp|zenpower)$/, 90, 100],
  // A board states only where it powers off, and slows down long before.
  [/^(?:cpu|bcm2835)_thermal$/, 80, 85],
  // A DDR5 module's max is 55 from power-on, whatever it is rated for.
  [/^spd5118$/, 70, 85],
];

const WARNING_BEFORE_CRITICAL = 5;
const CRITICAL_AFTER_WARNING = 15;

/** A limit that nobody set is 0, the end of the register's range, or on a mainboard's chip any number at all. */
function plausible(millidegrees: number | null, chip: string): number | null {
  const celsius = (millidegrees ?? 0) / 1000;
  const isEndOfRange = celsius >= 127 && celsius <= 128;
  return celsius >= (isMainboardChip(chip) ? 60 : 45) && celsius <= 150 && !isEndOfRange ? celsius : null;
}

/** An NVMe drive is rated by its composite temperature. Its other sensors run hot, or are stuck. */
export function isSecondaryDiskSensor({ chip, sensor }: { chip: string; sensor: string }): boolean {
  return chip === "nvme" && sensor.startsWith("Sensor ");
}

/** The limits to judge a sensor by, given the millidegrees that it states. */
export function limitsOf(
  source: { chip: string; sensor: string },
  stated: { max: number | null; crit: number | null },
): Limits {
  const { chip, sensor } = source;
  // Most boards wire nothing to these inputs, which then float at about 100 degrees.
  if (isMainboardChip(chip) && sensor.startsWith("AUXTIN")) return NO_LIMITS;
  const max = plausible(stated.max, chip);
  const crit = plausible(stated.crit, chip);
  const limits = (warning: number, critical: number): Limits => ({
    warning_celsius: warning < critical ? warning : critical - WARNING_BEFORE_CRITICAL,
    critical_celsius: critical,
  });
  const known = KNOWN_LIMITS.find(([pattern]) => pattern.test(chipKey(chip)));
  if (known) return limits(known[1], Math.min(known[2], crit ?? Infinity));
  if (crit !== null) return limits(max ?? crit, crit);
  if (max !== null) return limits(max, max + CRITICAL_AFTER_WARNING);
  return isSecondaryDiskSensor(source) ? NO_LIMITS : USUAL_LIMITS;
}
