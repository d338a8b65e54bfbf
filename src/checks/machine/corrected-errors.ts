// A few corrected errors are routine, and so is one burst. A module that keeps making them is about to fail.

import type { Host } from "../../host/host.ts";
import { type Finding, finding } from "../../model/finding.ts";
import { readCorrectedErrors } from "../../probes/machine/corrected-errors.ts";
import { EDAC, requireOwnHardware } from "../../probes/machine/hardware.ts";
import { shellWord } from "../../util/shell.ts";
import type { Previous } from "../check.ts";

export interface Controller {
  name: string;
  /** Those of the last samples, oldest first. None if the count cannot be read. */
  readings: { time: number; count: number }[];
}

const HOUR_MS = 3_600_000;
/** An hour's worth. */
const READINGS_KEPT = 5;
const WARNING_PER_HOUR = 100;

export const section = "hardware";

export function collect(host: Host, previous: Previous<Controller[]>): Controller[] {
  requireOwnHardware(host);
  return readCorrectedErrors(host.files).map(([name, count]) => {
    if (count === null) return { name, readings: [] };
    const earlier = previous?.data.find((each) => each.name === name)?.readings ?? [];
    const wasReset = earlier.some((each) => each.count > count);
    return {
      name,
      readings: [...(wasReset ? [] : earlier), { time: host.now(), count }].slice(-READINGS_KEPT),
    };
  });
}

/** The admin may have reset the counters. */
export function confirm(host: Host, controllers: Controller[]): Controller[] {
  const counts = new Map(readCorrectedErrors(host.files));
  return controllers.filter(({ name, readings }) =>
    readings.every(({ count }) => count <= (counts.get(name) ?? count)),
  );
}

export function unknowns(controllers: Controller[]): string[] {
  return controllers.flatMap(({ name, readings }) =>
    readings.length === 0 ? `the corrected errors of memory controller ${name} cannot be read` : [],
  );
}

export function alerts(controllers: Controller[]): Finding[] {
  return controllers.flatMap(({ name, readings }) => {
    const [first, last] = [readings[0], readings.at(-1)];
    if (!first || !last) return [];
    const rises = readings.filter(({ count }, index) => count > (readings[index - 1]?.count ?? count));
    const perHour = (last.count - first.count) / Math.max(1, (last.time - first.time) / HOUR_MS);
    return finding(
      `ecc:${name}:corrected`,
      rises.length > 1 && perHour >= WARNING_PER_HOUR ? "warning" : "ok",
      () => ({
        message: `memory controller ${name} keeps correcting errors`,
        detail: `${Math.round(perHour)} within an hour; a module may be failing`,
        next: `grep -r . ${shellWord(`${EDAC}/${name}`)} --include='*ce_count' --include='*label'`,
        sameAs: `ecc:${name}`,
      }),
    );
  });
}
