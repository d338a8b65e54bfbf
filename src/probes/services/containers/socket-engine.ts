import { Absent, describeError, errorCode, NeedsRoot, orNull, TimedOut } from "../../../host/errors.ts";
import type { Host } from "../../../host/host.ts";
import { getOverSocket } from "../../../host/socket-http.ts";
import { type Container, HEALTH_STATES } from "./container.ts";
import { type Engine, entriesOf, textOf } from "./engine.ts";

const FRAME_HEADER_BYTES = 8;
const NOT_FOUND = 404;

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
  const { status } = answer;
  if (status !== 200)
    throw Object.assign(new Error(`${socket} answered: ${textOf(json?.message) ?? `HTTP ${status}`}`), {
      status,
    });
  return { json, body: answer.body, isPodman: "libpod-api-version" in answer.headers };
}

async function list(host: Host, socket: string, query: string) {
  const { json, isPodman } = await get(host, socket, `/containers/json?${query}`);
  return { listed: entriesOf(json, socket), isPodman };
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

/** Without a terminal, output comes in frames: the stream's number, three zeros and a length. */
function stripFrameHeaders(body: Buffer): string {
  const parts: Buffer[] = [];
  let rest = body;
  while (rest.length >= FRAME_HEADER_BYTES && rest.readUInt32LE(0) <= 2) {
    const end = FRAME_HEADER_BYTES + rest.readUInt32BE(4);
    parts.push(rest.subarray(FRAME_HEADER_BYTES, end));
    rest = rest.subarray(end);
  }
  return Buffer.concat([...parts, rest]).toString();
}

export function socketEngine(host: Host, socket: string): Engine {
  const getOf = (id: string, rest: string) =>
    get(host, socket, `/containers/${encodeURIComponent(id)}/${rest}`);
  const inspect = (id: string) =>
    getOf(id, "json").then(
      ({ json }) => json,
      (error) => (error.status === NOT_FOUND ? null : error),
    );
  return {
    label: socket,
    list: () => list(host, socket, "all=1"),
    addHealth: (containers) => addPodmanHealth(host, socket, containers),
    inspect: (ids) => Promise.all(ids.map(inspect)),
    log: async (id, count) =>
      stripFrameHeaders((await getOf(id, `logs?stdout=1&stderr=1&timestamps=1&tail=${count}`)).body),
  };
}
