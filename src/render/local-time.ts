let zoneOffset: (time: number) => number | null = () => null;

/** Gives a quicker way to the offset from UTC. Where that answers null, the runtime is asked. */
export function useTimeZone(offsetAt: typeof zoneOffset): void {
  zoneOffset = offsetAt;
}

function offsetAt(time: number): number {
  return zoneOffset(time) ?? -new Date(time).getTimezoneOffset() * 60_000;
}

/** A date whose UTC parts are the local ones at `time`. */
export function wallClock(time: number): Date {
  return new Date(time + offsetAt(time));
}

/** The moment at which local clocks show these parts. The month counts from 0. */
export function fromWallClock(...parts: Parameters<typeof Date.UTC>): number {
  const shown = Date.UTC(...parts);
  return shown - offsetAt(shown - offsetAt(shown));
}
