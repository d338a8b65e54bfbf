import type { Bus } from "../../host/bus.ts";
import type { BusKind } from "../../host/bus-address.ts";
import type { Argument } from "../../host/bus-call.ts";
import { Absent, errorCode } from "../../host/errors.ts";
import { type Host, isSystemdRunning } from "../../host/host.ts";

const SYSTEMD = "org.freedesktop.systemd1";
const MANAGER = { destination: SYSTEMD, path: "/org/freedesktop/systemd1", interface: `${SYSTEMD}.Manager` };
const UNIT_SUFFIX = /\.(service|socket|target|device|mount|automount|swap|timer|path|slice|scope)$/;
const TYPES_WITH_MEMORY = ["service", "socket", "mount", "swap", "slice", "scope"];

export interface UnitState {
  id: string;
  loadState: string;
  activeState: string;
  subState: string;
  path: string;
  /** Whether a start, a stop or the like is queued. */
  hasJob: boolean;
}

/** `php8.2-fpm` has a dot but no suffix. */
export function unitName(name: string): string {
  return UNIT_SUFFIX.test(name) ? name : `${name}.service`;
}

/** The name as an admin says it. */
export function shortName(unit: string): string {
  return unit.replace(/\.service$/, "");
}

function isValidName(name: string): boolean {
  return /^[\w:.@\\-]{1,255}$/.test(name);
}

/** Runs `ask` on a bus. A missing manager is a fault only on a host that systemd has booted. */
export async function withManager<Answer>(
  host: Host,
  kind: BusKind,
  ask: (bus: Bus) => Promise<Answer>,
): Promise<Answer> {
  try {
    return await ask(await host.bus(kind));
  } catch (error) {
    if (!(error instanceof Absent) && !isUnowned(error)) throw error;
    const reason = error instanceof Absent ? error.message : "systemd is not running";
    throw isSystemdRunning(host) ? new Error(reason) : new Absent(reason);
  }
}

/** No program on the bus has the name that was called. */
export function isUnowned(error: unknown): boolean {
  return /\.(?:ServiceUnknown|NameHasNoOwner|Spawn\.\w+)$/.test(errorCode(error) ?? "");
}

function callManager(bus: Bus, member: string, ...body: Argument[]): Promise<unknown[]> {
  return bus.call({ ...MANAGER, member, body });
}

export function managerProperty(bus: Bus, name: string): Promise<unknown> {
  return bus.property(SYSTEMD, MANAGER.path, MANAGER.interface, name);
}

function unitProperty(bus: Bus, path: string, owner: string, name: string): Promise<unknown> {
  return bus.property(SYSTEMD, path, `${SYSTEMD}.${owner}`, name);
}

/** Properties by name. One that this systemd or this type of unit lacks is null. */
export async function unitProperties<Name extends string>(
  bus: Bus,
  { path }: Pick<UnitState, "path">,
  owner: string,
  names: Name[],
): Promise<Record<Name, unknown>> {
  const entries = names.map(async (name) => [
    name,
    await unlessRefused(unitProperty(bus, path, owner, name)),
  ]);
  return Object.fromEntries(await Promise.all(entries));
}

/** A timestamp property in milliseconds; null for "never". */
export function millisecondsOf(microseconds: unknown): number | null {
  return Math.floor(Number(microseconds) / 1000) || null;
}

/** Reads the rows that the manager's ListUnits methods return. */
function listedUnits([rows]: unknown[]): UnitState[] {
  return (rows as string[][]).map(
    ([id = "", , loadState = "", activeState = "", subState = "", , path = "", job]) => ({
      id,
      loadState,
      activeState,
      subState,
      path,
      hasJob: Number(job) > 0,
    }),
  );
}

/** The manager answered, with a refusal of this one request. */
function isRefusal(error: unknown): boolean {
  return /\.(?:InvalidArgs|Unknown(?:Method|Property|Interface|Object)|NoSuchUnit|LoadFailed|Failed)$/.test(
    errorCode(error) ?? "",
  );
}

export function unlessRefused<Value>(request: Promise<Value>): Promise<Value | null> {
  return request.catch((error: unknown) => {
    if (isRefusal(error)) return null;
    throw error;
  });
}

/** Each of `states` is an active state or a sub-state. */
export async function unitsInState(bus: Bus, ...states: string[]): Promise<UnitState[]> {
  const reply =
    (await unlessRefused(callManager(bus, "ListUnitsFiltered", states))) ??
    (await callManager(bus, "ListUnits"));
  return listedUnits(reply).filter(
    (unit) => states.includes(unit.activeState) || states.includes(unit.subState),
  );
}

/** The units that a job is waiting or running for; null if the manager will not say. */
export async function queuedUnits(bus: Bus): Promise<string[] | null> {
  const reply = await unlessRefused(callManager(bus, "ListJobs"));
  return reply && (reply[0] as string[][]).map(([, unit = ""]) => unit);
}

async function loadUnit(bus: Bus, name: string): Promise<UnitState | null> {
  if (!isValidName(name)) return null;
  const [path] = (await unlessRefused(callManager(bus, "LoadUnit", name))) ?? [];
  if (typeof path !== "string") return null;
  const property = async (key: string) => String(await unitProperty(bus, path, "Unit", key));
  const [id, loadState, activeState, subState] = await Promise.all([
    unlessRefused(property("Id")),
    property("LoadState"),
    property("ActiveState"),
    property("SubState"),
  ]);
  return { id: id ?? name, loadState, activeState, subState, path, hasJob: false };
}

/** The state of each unit, stopped and unloaded ones included; null for a name that systemd rejects. */
export async function unitStates(bus: Bus, names: string[]): Promise<(UnitState | null)[]> {
  const reply = names.every(isValidName)
    ? await unlessRefused(callManager(bus, "ListUnitsByNames", names))
    : null;
  const listed = reply && listedUnits(reply);
  // One bad name spoils or shortens the list, and systemd before 230 lacks the method.
  return listed?.length === names.length ? listed : Promise.all(names.map((name) => loadUnit(bus, name)));
}

/** Null where systemd keeps no account, which it reports as 2^64 - 1. */
export async function unitCounter(
  bus: Bus,
  { id, path }: UnitState,
  name: "MemoryCurrent" | "CPUUsageNSec",
): Promise<number | null> {
  const type = UNIT_SUFFIX.exec(id)?.[1] ?? "";
  if (!TYPES_WITH_MEMORY.includes(type)) return null;
  const owner = type.charAt(0).toUpperCase() + type.slice(1);
  const count = Number((await unlessRefused(unitProperty(bus, path, owner, name))) ?? Number.NaN);
  return count < 2 ** 63 ? count : null;
}

export function unitMemory(bus: Bus, unit: UnitState): Promise<number | null> {
  return unitCounter(bus, unit, "MemoryCurrent");
}

export async function activeTrigger(bus: Bus, { path }: UnitState): Promise<string | null> {
  const names = await unlessRefused(unitProperty(bus, path, "Unit", "TriggeredBy"));
  if (!Array.isArray(names) || names.length === 0) return null;
  const triggers = await unitStates(bus, names);
  // An elapsed timer is active too, but will never fire again.
  return triggers.find((unit) => unit?.activeState === "active" && unit.subState !== "elapsed")?.id ?? null;
}
