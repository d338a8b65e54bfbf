// A service that ends at once with exit code 0 and is restarted for ever. systemd never calls that a failure.

import type { Host } from "../../host/host.ts";
import type { Finding } from "../../model/finding.ts";
import { oftenRestarted } from "../../probes/services/crashes.ts";
import { lastLives } from "../../probes/services/service-lives.ts";
import { serviceStarts } from "../../probes/services/service-starts.ts";
import { shortName, unitProperties, unitsInState, withManager } from "../../probes/services/systemd.ts";
import { requireSystemd, whereUnit } from "../../probes/services/unit-relations.ts";
import type { Previous } from "../check.ts";
import { logCommand, templateOf, unitId } from "./failed-units.ts";
import { lasting, type Sighting, sightings } from "./lasting.ts";

type Loop = Sighting & { restarts: number };

/** A worker that ends after each job has some longer lives, if only while it waits for the next. */
const SHORT_LIFE_MS = 2000;
const LIVES = 5;
/** A longer RestartSec= makes a schedule of it. */
const LONGEST_PAUSE_MS = 10_000;
/** Each costs a run of journalctl. */
const MOST_SUSPECTS = 10;

export const section = "services";

async function suspects(host: Host) {
  const [now, starts] = [host.now(), serviceStarts(host)];
  const isYoung = (unit: string) => now - (starts.get(unit) ?? now) < LONGEST_PAUSE_MS;
  const restarted = await withManager(host, "system", async (bus) => {
    // One question for every phase, since a loop moves on between two.
    const names = (await unitsInState(bus, "activating", "running", "deactivating")).map(({ id }) => id);
    return oftenRestarted(
      bus,
      names.filter((unit) => unit.endsWith(".service") && isYoung(unit)),
    );
  });
  const often = restarted.filter(({ restarts, lastRun }) => restarts >= LIVES - 1 && !lastRun?.hasFailed);
  return whereUnit(host, often, async (bus, state) => {
    const { RestartUSec } = await unitProperties(bus, state, "Service", ["RestartUSec"]);
    return Number(RestartUSec) / 1000 < LONGEST_PAUSE_MS;
  });
}

export async function collect(host: Host, previous: Previous<Loop[]>): Promise<Loop[]> {
  requireSystemd(host);
  const judged = (await suspects(host)).slice(0, MOST_SUSPECTS).map(async ({ unit, restarts }) => {
    const lives = await lastLives(host, unit, LIVES);
    const short = lives.filter(({ milliseconds, hasFailed }) => !hasFailed && milliseconds < SHORT_LIFE_MS);
    return short.length === LIVES ? [{ unit, restarts }] : [];
  });
  return sightings((await Promise.all(judged)).flat(), previous?.data);
}

export async function confirm(host: Host, loops: Loop[]): Promise<Loop[]> {
  const restarting = await suspects(host);
  return loops.filter((loop) => restarting.some(({ unit }) => unit === loop.unit));
}

export function alerts(loops: Loop[]): Finding[] {
  return lasting(loops).map(({ unit, restarts }) => ({
    id: unitId({ unit, user: false }),
    sameAs: unitId({ unit, user: false }),
    severity: "warning",
    message: `${shortName(unit)} keeps restarting`,
    detail: `it ends at once with exit code 0; ${restarts} restarts`,
    next: logCommand({ unit, user: false }),
    family: templateOf(unit)?.concat(" in a loop"),
  }));
}
