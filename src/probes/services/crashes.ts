import type { Bus } from "../../host/bus.ts";
import type { Host } from "../../host/host.ts";
import { groupBy } from "../../util/lists.ts";
import { readJournal } from "../journal.ts";
import { belongsToLogin } from "./service-starts.ts";
import { millisecondsOf, unitProperties, unitStates, unitsInState } from "./systemd.ts";

/** A crash loop is more than `MOST_RESTARTS` within this time. */
export const LOOP_WINDOW_MS = 5 * 60_000;
export const MOST_RESTARTS = 2;

export const UNIT_FAILED = "d9b373ed55a64feb8242e02dbe79a49c";
export const UNIT_STARTED = "39f53479d3a045ac8e11786248231fbf";
export const RESTART_SCHEDULED = "5eb03494b6584870a536b337290809b3";

export interface RestartedService {
  unit: string;
  /** Since somebody last started it, however long ago that was. */
  restarts: number;
  /** Set while it waits for its next start. */
  lastRun: { hasFailed: boolean; milliseconds: number } | null;
}

/** Of the services that wait for a restart and those named, the ones that systemd has restarted often. */
export async function oftenRestarted(bus: Bus, names: string[]): Promise<RestartedService[]> {
  const [waiting, named] = await Promise.all([
    unitsInState(bus, "auto-restart", "auto-restart-queued"),
    names.length === 0 ? [] : unitStates(bus, names),
  ]);
  const states = new Map(
    [...named, ...waiting].flatMap((state) => (state ? [[state.id, state] as const] : [])),
  );
  const described = [...states].map(async ([unit, state]) => {
    if (belongsToLogin(unit)) return [];
    const restarts = Number((await unitProperties(bus, state, "Service", ["NRestarts"])).NRestarts);
    if (restarts <= MOST_RESTARTS) return [];
    if (!state.subState.startsWith("auto-restart")) return [{ unit, restarts, lastRun: null }];
    const run = await unitProperties(bus, state, "Service", [
      "Result",
      "ExecMainStartTimestamp",
      "ExecMainExitTimestamp",
    ]);
    const milliseconds =
      (millisecondsOf(run.ExecMainExitTimestamp) ?? 0) - (millisecondsOf(run.ExecMainStartTimestamp) ?? 0);
    return [{ unit, restarts, lastRun: { hasFailed: run.Result !== "success", milliseconds } }];
  });
  return (await Promise.all(described)).flat();
}

/** How often each unit has failed within the window. It is 0 for one that was restarted after clean exits. */
export async function recentFailures(host: Host): Promise<Record<string, number>> {
  const entries = await readJournal(host, {
    matches: ["_PID=1", `MESSAGE_ID=${UNIT_FAILED}`, `MESSAGE_ID=${RESTART_SCHEDULED}`],
    fields: ["UNIT", "MESSAGE_ID"],
    since: host.now() - LOOP_WINDOW_MS,
    limit: 10_000,
  });
  return Object.fromEntries(
    [...groupBy(entries, ({ fields }) => fields.UNIT ?? "")].map(([unit, own]) => [
      unit,
      own.filter(({ fields }) => fields.MESSAGE_ID === UNIT_FAILED).length,
    ]),
  );
}
