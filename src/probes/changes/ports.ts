import type { Host } from "../../host/host.ts";
import { type ProcessStatus, readProcess } from "../../host/process-table.ts";
import { NEW_ON_LOCALHOST } from "../../model/change.ts";
import { firstOfEach } from "../../util/lists.ts";
import type { Port } from "../network/inventory.ts";
import { socketOwners } from "../network/listeners.ts";
import { type ObservedChange, RETENTION_MS, type SampledEvent, type Span } from "./sampled-event.ts";

/** A user can go through every port there is. */
const MOST_KNOWN = 10_000;
const SHORT_LIFE_MS = 3_600_000;
const LOCAL = " on localhost";

/** The keys are such as `5432/tcp` and `5432/tcp on localhost`. */
export interface Ports {
  /** When each last listened, by `ChangeRecord.tick`. */
  known: Record<string, number>;
  /** Those that only the last sample saw, and between which times they were opened. */
  fresh: Record<string, [after: number, time: number]>;
}

const keyOf = ({ name, isLoopback }: Port) => name + (isLoopback ? LOCAL : "");

/** Where several users listen on one port, the one that is open to others counts. */
export function onePerPort(ports: Port[]): Port[] {
  const widestFirst = ports.toSorted((a, b) => Number(a.isLoopback) - Number(b.isLoopback));
  return firstOfEach(widestFirst, ({ name }) => name);
}

function ownerOf(host: Host, { inode }: Port): ProcessStatus | undefined {
  return host.once(socketOwners, () => socketOwners(host)).get(inode);
}

/** A socket is no older than its process. The ticks count from the kernel's start, even in a container. */
function ownerStart(host: Host, listener: Port): number {
  const [owner, self] = [ownerOf(host, listener), readProcess(host.files, process.pid)];
  if (!owner || !self) return 0;
  return Math.floor(host.now() - process.uptime() * 1000 - (self.startTicks - owner.startTicks) * 10);
}

function hidesProcesses({ files }: Host): boolean {
  return /^\S+ \S+ \S+ \/ \/proc .*\bhidepid=(?!0|off)/m.test(files.read("/proc/self/mountinfo") ?? "");
}

function opened(
  host: Host,
  listener: Port,
  wasLocal: boolean,
  [after, time]: [number, number],
): ObservedChange {
  const port = `${listener.protocol === "udp" ? "UDP port" : "port"} ${listener.port}`;
  const news = listener.isLoopback
    ? NEW_ON_LOCALHOST
    : wasLocal
      ? "is no longer only on localhost"
      : "is new";
  const owner = hidesProcesses(host) ? undefined : ownerOf(host, listener)?.name;
  const message = `${port} ${news}${owner ? ` (${owner})` : ""}`;
  return { kind: "port", subject: listener.name, action: "opened", message, after, time };
}

/** A port is new once two samples in a row have seen it, unless it has listened in the last 90 days. */
export function portChanges(
  host: Host,
  old: Ports | null,
  listeners: Port[],
  span: Span,
  tick: number,
): { ports: Ports; found: ObservedChange[] } {
  const known = Object.fromEntries(
    Object.entries(old?.known ?? {})
      .filter(([, last]) => tick - last <= RETENTION_MS)
      .sort(([, a], [, b]) => b - a)
      .slice(0, MOST_KNOWN),
  );
  const fresh: Ports["fresh"] = {};
  const found: ObservedChange[] = [];
  for (const listener of listeners) {
    const [name, key] = [listener.name, keyOf(listener)];
    const opening = old?.fresh[key];
    if (old && !opening && !(key in known || name in known)) {
      fresh[key] = [Math.min(span.time, Math.max(span.after, ownerStart(host, listener))), span.time];
      continue;
    }
    if (opening) found.push(opened(host, listener, name + LOCAL in known, opening));
    known[key] = tick;
  }
  return { ports: { known, fresh }, found };
}

/** Drops the event of a new port that closed within the hour, and marks those of ports that closed later. */
export function applyClosedPorts(
  events: SampledEvent[],
  ports: Ports,
  listeners: Port[],
  now: number,
): { events: SampledEvent[]; ports: Ports } {
  const open = new Set(listeners.map(({ name }) => name));
  const known = { ...ports.known };
  const kept = events.flatMap((event) => {
    if (event.kind !== "port") return event;
    if (open.has(event.subject)) return { ...event, outcome: undefined };
    if (event.outcome || Math.abs(now - event.time) >= SHORT_LIFE_MS)
      return { ...event, outcome: "but has closed again" };
    for (const key of [event.subject, event.subject + LOCAL]) delete known[key];
    return [];
  });
  return { events: kept, ports: { ...ports, known } };
}
