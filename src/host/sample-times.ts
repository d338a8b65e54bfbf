import { orNull } from "./errors.ts";
import { realFiles, writeAtomically } from "./files.ts";
import type { Host } from "./host.ts";

/** How often the timer runs `sysstatus sample`. */
export const SAMPLE_INTERVAL_MS = 15 * 60_000;
/** By then the next sample has ended, even if the timer was late and the sample slow. */
export const NEXT_SAMPLE_MS = SAMPLE_INTERVAL_MS + 3 * 60_000;

export function noteSample({ cacheDirectory, now }: Host): void {
  if (cacheDirectory) orNull(() => writeAtomically(`${cacheDirectory}/last-pass`, String(now()), 0o600));
}

/** Whether the last sample is so recent that the timer seems to be on. */
export function isSampleComing({ cacheDirectory, now }: Host): boolean {
  const last = cacheDirectory === null ? null : realFiles.readNumber(`${cacheDirectory}/last-pass`);
  return last !== null && last <= now() && now() - last < NEXT_SAMPLE_MS;
}
