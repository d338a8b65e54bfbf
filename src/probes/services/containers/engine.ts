import { Absent, describeError, errorCode, NeedsRoot, orNull, TimedOut } from "../../../host/errors.ts";
import type { Host } from "../../../host/host.ts";
import { getOverSocket } from "../../../host/socket-http.ts";
import { DAY_MS } from "../../../render/time.ts";
import { counted } from "../../../render/units.ts";
import { finiteOrNull } from "../../../util/numbers.ts";
import { type Container, type Containers, HEALTH_STATES, isJustStarted } from "./container.ts";
import { markReplaced, slotOf, type Task } from "./tasks.ts";

/** An entry of `/containers/json`. Nothing in it is taken on trust. */
interface Listed {
  Id?: unknown;
  Names?: unknown[];
  Image?: unknown;
  Created?: unknown;
  State?: unknown;
  Status?: unknown;
  Labels?: Record<string, unknown>;
  Health?: { Status?: unknown };
}

const KILLED = 137;
const MOST_INSPECTIONS = 100;
/** The engines count in weeks from 14 days on. */
const ENDED_LONG_AGO = /^Exited .* (?:week|month|year)s? ago$/;
const LONG_AGO_MS = 14 * DAY_MS;

export const textOf = (value: unknown) => (typeof value === "string" && value !== "" ? value : null);

/** Paths carry no API version, so that every engine answers in its own. */
export async function get(host: Host, socket: string, path: string) {
  const answer = await getOverSocket(socket, path, socket, host.deadline).catch((error: unknown) => {
    if (error instanceof TimedOut) throw error;
    if (errorCode(error) === "EACCES") throw new NeedsRoot(`needs root, or the group of ${socket}`);
    const reason = `cannot reach ${socket}: ${describeError(error)}`;
    // An engine that was stopped can leave its socket behind.
    const code = errorCode(error);
    const isDown = code === "ECONNREFUSED" || code === "ENOENT";
    throw Object.assign(code === "ECONNREFUSED" ? new Absent(reason) : new Error(reason), { isDown });
  });
  const json = orNull(() => JSON.parse(answer.body.toString()));
  if (answer.status !== 200)
    throw new Error(`${socket} answered: ${textOf(json?.message) ?? `HTTP ${answer.status}`}`);
  return { json, body: answer.body, isPodman: "libpod-api-version" in answer.headers };
}

async function list(
  host: Host,
  socket: string,
  query: string,
): Promise<{ listed: Listed[]; isPodman: boolean }> {
  const { json, isPodman } = await get(host, socket, `/containers/json?${query}`);
  if (!Array.isArray(json)) throw new Error(`${socket} did not answer with a list of containers`);
  return { listed: json.filter((entry) => typeof entry === "object" && entry !== null), isPodman };
}

function containerOf(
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

/** Podman 4 and 5 leave health out of their list, but can filter by it. */
async function addPodmanHealth(host: Host, socket: string, containers: Container[]): Promise<void> {
  const lacking = containers.filter(({ state, health }) => state === "running" && health === null);
  if (lacking.length === 0) return;
  const idsWith = async (health: string) => {
    const filters = encodeURIComponent(JSON.stringify({ health: [health] }));
    const { listed } = await list(host, socket, `filters=${filters}`);
    return new Set(listed.map(({ Id }) => Id));
  };
  const groups = await Promise.all(HEALTH_STATES.map(idsWith));
  for (const container of lacking) {
    const [health = null, ...others] = HEALTH_STATES.filter((_, index) => groups[index]?.has(container.id));
    container.health = others.length === 0 ? health : null;
  }
}

/** Code 137 comes both from `docker stop` and from the kernel, and "Created" also follows a failed start. */
async function addDetails(host: Host, socket: string, containers: Container[]): Promise<string[]> {
  const isDoubtful = (each: Container) =>
    !each.outdated && (each.exit_code === KILLED || each.state === "created" || isJustStarted(each));
  const inspect = async (container: Container) => {
    const { json } = await get(host, socket, `/containers/${encodeURIComponent(container.id)}/json`);
    container.out_of_memory = typeof json?.State?.OOMKilled === "boolean" ? json.State.OOMKilled : null;
    container.restarts = finiteOrNull(json?.RestartCount);
    container.error = textOf(json?.State?.Error);
  };
  const doubtful = containers.filter(isDoubtful);
  const results = await Promise.allSettled(doubtful.slice(0, MOST_INSPECTIONS).map(inspect));
  // Any other failure is that of a container that has just been removed.
  const late = results.filter((result) => result.status === "rejected" && result.reason instanceof TimedOut);
  const missed = late.length + doubtful.length - results.length;
  return missed > 0 ? [`the state of ${counted(missed, "container")} could not be looked into`] : [];
}

export async function listContainers(host: Host, socket: string): Promise<Containers> {
  const { listed, isPodman } = await list(host, socket, "all=1");
  const tasks = listed.map((entry) => taskOf(entry, isPodman, host.now()));
  const restarts = markReplaced(tasks);
  const containers = tasks.map(({ container }) => container);
  const [errors] = await Promise.all([
    addDetails(host, socket, containers),
    isPodman && addPodmanHealth(host, socket, containers),
  ]);
  for (const [container, count] of restarts) container.restarts = count;
  return { containers, errors };
}
