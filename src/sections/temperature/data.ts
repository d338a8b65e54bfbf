export interface Reading {
  label: string;
  /** Null if the sensor did not answer in time. */
  celsius: number | null;
  /** The driver's name, and its name for the sensor, as `sensors` prints them. */
  chip: string;
  sensor: string;
}

export function isCore(reading: Reading): boolean {
  return /^Core \d+$/.test(reading.sensor);
}

const MOST_CORES_LISTED = 4;

/** The cores that one row stands for, or none if there are few enough to list. */
export function summarisedCores(readings: Reading[]): Reading[] {
  const cores = readings.filter((reading) => isCore(reading) && reading.celsius !== null);
  return cores.length > MOST_CORES_LISTED ? cores : [];
}
