import type { Host } from "../../../host/host.ts";
import { DAY_MS } from "../../../render/time.ts";
import { counted } from "../../../render/units.ts";
import { finiteOrNull } from "../../../util/numbers.ts";
import { type Container, type Containers, HEALTH_STATES, isJustStarted } from "./container.ts";
import { markReplaced, slotOf, type Task } from "./tasks.ts";

/** An entry of `/containers/json`, or of `podman ps`. Nothing in it is taken on trust. */
export interface Listed {
  Id?: unknown;
  Names?: unknown[];
  Image?: unknown;
  Created?: unknown;
  State?: unknown;
  Status?: unknown;
  Labels?: Record<string, unknown>;
  Health?: { Status?: unknown };
}

/** What an engine tells of one container. */
export interface Inspected {
  Id?: unknown;
  Name?: unknown;
  RestartCount?: number;
  State?: Record<string, unknown> & { ExitCode?: number; Health?: HealthRecord; Healthcheck?: HealthRecord };
  Config?: { Image?: unknown; Labels?: Record<string, unknown> };
  HostConfig?: Record<string, unknown> & { Memory?: number; RestartPolicy?: { Name?: unknown } };
  NetworkSettings?: { Ports?: unknown };
}

interface HealthRecord {
  FailingStreak?: number;
  Log?: unknown;
}

/** A way to ask Docker or Podman. */
export interface Engine {
  /** Completes "the containers of …". */
  label: string;
  list(): Promise<{ listed: Listed[]; isPodman: boolean }>;
  /** For a list that leaves health out. */
  addHealth?(containers: Container[]): Promise<void>;
  /** In the order of `ids`. Null for a container that has just been removed, and an error for one that was not told of. */
  inspect(ids: string[]): Promise<(Inspected | Error | null)[]>;
  /** The last lines, each after its time. */
  log(id: string, count: number): Promise<string>;
}

const KILLED = 137;
export const MOST_INSPECTIONS = 100;
/** The engines count in weeks from 14 days on. */
const ENDED_LONG_AGO = /^Exited .* (?:week|month|year)s? ago$/;
const LONG_AGO_MS = 14 * DAY_MS;

export const textOf = (value: unknown) => (typeof value === "string" && value !== "" ? value : null);

export function entriesOf<Entry = Listed>(json: unknown, source: string): Entry[] {
  if (!Array.isArray(json)) throw new Error(`${source} did not answer with a list of containers`);
  return json.filter((entry) => typeof entry === "object" && entry !== null);
}

export function containerOf(
  { Id, Names, Image, State, Status, Labels, Health }: Listed,
  isPodman: boolean,
): Container {
  const status = textOf(Status) ?? textOf(State) ?? "";
  const state =
    textOf(State) ?? (status.startsWith("Up") ? "running" : (status.split(" ")[0] ?? "").toLowerCase());
  const health = Health?.Status ?? /\((?:health: )?(\w+)\)$/.exec(status)?.[1];
  // A linked container also has names such as /web/db.
  const names = (Array.isArray(Names) ? Names : []).map((name) => String(name).replace(/^\//, ""));
  const name = names.find((each) => !each.includes("/")) ?? names[0] ?? String(Id).slice(0, 12);
  return {
    id: textOf(Id) ?? name,
    name,
    project: textOf(Labels?.["com.docker.compose.project"] ?? Labels?.["io.podman.compose.project"]),
    directory: textOf(Labels?.["com.docker.compose.project.working_dir"]) ?? undefined,
    image: textOf(Image),
    engine: isPodman ? "podman" : "docker",
    state,
    status,
    health: HEALTH_STATES.find((known) => state === "running" && known === health) ?? null,
    exit_code: finiteOrNull(/^Exited \((-?\d+)\)/.exec(status)?.[1]),
    outdated: ENDED_LONG_AGO.test(status),
    out_of_memory: null,
    restarts: null,
    error: null,
  };
}

function taskOf(entry: Listed, isPodman: boolean, now: number): Task {
  const container = containerOf(entry, isPodman);
  const createdAt = typeof entry.Created === "number" ? entry.Created * 1000 : now;
  // One that never ran has no age in its status.
  if (container.state === "created" && now - createdAt >= LONG_AGO_MS) container.outdated = true;
  return { container, slot: slotOf(container.name, entry.Labels ?? {}), createdAt };
}

/** Code 137 comes both from `docker stop` and from the kernel, and "Created" also follows a failed start. */
async function addDetails(engine: Engine, containers: Container[]): Promise<string[]> {
  const isDoubtful = (each: Container) =>
    !each.outdated && (each.exit_code === KILLED || each.state === "created" || isJustStarted(each));
  const doubtful = containers.filter(isDoubtful);
  const asked = doubtful.slice(0, MOST_INSPECTIONS);
  const answers = asked.length > 0 ? await engine.inspect(asked.map(({ id }) => id)) : [];
  for (const [index, container] of asked.entries()) {
    const json = answers[index];
    if (!json || json instanceof Error) continue;
    container.out_of_memory = typeof json.State?.OOMKilled === "boolean" ? json.State.OOMKilled : null;
    container.restarts = finiteOrNull(json.RestartCount);
    container.error = textOf(json.State?.Error);
  }
  const missed = answers.filter((json) => json instanceof Error).length + doubtful.length - asked.length;
  return missed > 0 ? [`the state of ${counted(missed, "container")} could not be looked into`] : [];
}

export async function listContainers(host: Host, engine: Engine): Promise<Containers> {
  const { listed, isPodman } = await engine.list();
  const tasks = listed.map((entry) => taskOf(entry, isPodman, host.now()));
  const restarts = markReplaced(tasks);
  const containers = tasks.map(({ container }) => container);
  const [errors] = await Promise.all([
    addDetails(engine, containers),
    isPodman && engine.addHealth?.(containers),
  ]);
  for (const [container, count] of restarts) container.restarts = count;
  return { containers, errors };
}
