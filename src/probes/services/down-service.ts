// Tells a service that should run from the many that are inactive by design.

import type { Bus } from "../../host/bus.ts";
import type { Host } from "../../host/host.ts";
import { bootLinks, linkedAt } from "./boot-units.ts";
import { instancesOf } from "./services.ts";
import { activeTrigger, millisecondsOf, type UnitState, unitProperties } from "./systemd.ts";
import { isStartedByBus, statesOf } from "./unit-relations.ts";

export type DownCause = "stopped" | "signal" | "exited" | "skipped" | "never started" | "bad unit file";

export interface DownService {
  unit: string;
  cause: DownCause;
  since: number | null;
  /** A failed unit that it needs. */
  needs: string | null;
}

/** A daemon that finds nothing to do on this host ends within this time. */
const STARTUP_MS = 60_000;
const EXITED = 1;
const MOST_NEEDS = 10;

const isActive = ({ activeState }: UnitState) => activeState === "active";

async function readFacts(bus: Bus, state: UnitState) {
  const [unit, service] = await Promise.all([
    unitProperties(bus, state, "Unit", [
      "UnitFileState",
      "WantedBy",
      "RequiredBy",
      "Requires",
      "BindsTo",
      "Conflicts",
      "ConflictedBy",
      "CanReload",
      "InactiveEnterTimestamp",
      "ActiveExitTimestamp",
    ]),
    unitProperties(bus, state, "Service", [
      "Result",
      "Restart",
      "PIDFile",
      "BusName",
      "ExecStop",
      "ExecMainCode",
      "ExecMainStartTimestamp",
      "ExecMainExitTimestamp",
    ]),
  ]);
  return { ...unit, ...service };
}

type Facts = Awaited<ReturnType<typeof readFacts>> & { Type: unknown };

export async function isSkippedByCondition(bus: Bus, state: UnitState): Promise<boolean> {
  const unit = await unitProperties(bus, state, "Unit", ["ConditionResult", "ConditionTimestamp"]);
  return unit.ConditionResult === false && millisecondsOf(unit.ConditionTimestamp) !== null;
}

/** Nobody gives these settings to a program that is meant to end. */
function isDaemon({ Type, Restart, PIDFile, CanReload }: Facts): boolean {
  return String(Type).startsWith("notify") || Restart === "always" || Boolean(PIDFile) || CanReload === true;
}

/** Null if it ended because its work was done. */
function causeOfEnd(facts: Facts, isInstance: boolean, wasSeenRunning: boolean): DownCause | null {
  const [start, exit] = [Number(facts.ExecMainStartTimestamp), Number(facts.ExecMainExitTimestamp)];
  // A unit that is told to stop leaves the active state before its process ends.
  if (exit > 0 && Number(facts.ActiveExitTimestamp) > 0 && Number(facts.ActiveExitTimestamp) < exit)
    return "stopped";
  if (Number(facts.ExecMainCode) > EXITED) return "signal";
  if (isInstance) return exit > 0 ? "exited" : "stopped";
  const hasServed = wasSeenRunning || (exit - start) / 1000 > STARTUP_MS;
  return hasServed && isDaemon(facts) ? "exited" : null;
}

/** Whether it was enabled already when a unit that wants it started, as with a job that an ordering cycle drops. */
async function wasDue(host: Host, bus: Bus, unit: string, wanting: UnitState[]): Promise<boolean> {
  for (const link of bootLinks(host).filter((each) => each.unit === unit)) {
    const parent = wanting.find(({ id }) => id === link.wantedBy);
    const started = parent && (await unitProperties(bus, parent, "Unit", ["ActiveEnterTimestamp"]));
    if ((linkedAt(host, link) ?? Infinity) < (millisecondsOf(started?.ActiveEnterTimestamp) ?? 0))
      return true;
  }
  return false;
}

/** Something starts it on demand, another service has taken its place, or its device is not plugged in. */
async function isExcused(host: Host, bus: Bus, state: UnitState, facts: Facts): Promise<boolean> {
  if (facts.Result === "exec-condition" || facts.UnitFileState === "disabled") return true;
  if (isStartedByBus(host, facts.BusName)) return true;
  const [trigger, rivals, bound] = await Promise.all([
    activeTrigger(bus, state),
    statesOf(bus, facts.Conflicts, facts.ConflictedBy),
    statesOf(bus, facts.BindsTo),
  ]);
  const lacksDevice = bound.some((each) => each.id.endsWith(".device") && !isActive(each));
  return trigger !== null || rivals.some(isActive) || lacksDevice;
}

/** The units in between, such as a target, are only inactive, so the search goes on through those. */
async function failedNeed(bus: Bus, { Requires, BindsTo }: Record<"Requires" | "BindsTo", unknown>) {
  const needed = await statesOf(bus, Requires, BindsTo);
  for (let at = 0; at < MOST_NEEDS; at++) {
    const failed = needed.find(({ activeState }) => activeState === "failed");
    const next = needed.filter(({ activeState }) => activeState === "inactive")[at];
    if (failed || !next) return failed?.id ?? null;
    const further = await unitProperties(bus, next, "Unit", ["Requires", "BindsTo"]);
    const states = await statesOf(bus, further.Requires, further.BindsTo);
    needed.push(...states.filter(({ id }) => !needed.some((known) => known.id === id)));
  }
  return null;
}

/** Null unless the service is inactive and should not be. Most are ruled out by the first few questions. */
export async function downService(
  host: Host,
  bus: Bus,
  state: UnitState,
  wasSeenRunning: boolean,
): Promise<DownService | null> {
  const { id: unit, loadState } = state;
  if (state.activeState !== "inactive" || state.hasJob || ["not-found", "masked"].includes(loadState))
    return null;
  const { Type, RemainAfterExit } = await unitProperties(bus, state, "Service", ["Type", "RemainAfterExit"]);
  if ((Type === "oneshot" && RemainAfterExit !== true) || (await isSkippedByCondition(bus, state)))
    return null;

  const facts = { ...(await readFacts(bus, state)), Type };
  const wanting = (await statesOf(bus, facts.WantedBy, facts.RequiredBy)).filter(isActive);
  if (wanting.length === 0 || (await isExcused(host, bus, state, facts))) return null;

  const since = millisecondsOf(facts.InactiveEnterTimestamp);
  const isInstance = wanting.some(({ id }) => instancesOf(host, id).includes(unit));
  const isWrapper = instancesOf(host, unit).length > 0;
  // A one-shot that has something to undo, such as a tunnel or a firewall, stands for a service.
  const hasStopCommand = Array.isArray(facts.ExecStop) && facts.ExecStop.length > 0;
  if (Type === "oneshot" && !isWrapper && !hasStopCommand) return null;

  let cause: DownCause | null;
  if (loadState !== "loaded") cause = "bad unit file";
  else if (since !== null && RemainAfterExit === true) cause = "stopped";
  else if (since !== null) cause = causeOfEnd(facts, isInstance, wasSeenRunning);
  else if (await wasDue(host, bus, unit, wanting)) cause = "skipped";
  else cause = isInstance || (Type !== "oneshot" && isDaemon(facts)) ? "never started" : null;
  if (cause === null) return null;

  return { unit, cause, since, needs: await failedNeed(bus, facts) };
}
