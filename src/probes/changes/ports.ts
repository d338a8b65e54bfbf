import type { Host } from "../../host/host.ts";
import { type ProcessStatus, readProcess } from "../../host/process-table.ts";
import { IMPORTANCE, NEW_ON_LOCALHOST } from "../../model/change.ts";
import { firstOfEach } from "../../util/lists.ts";
import type { Port } from "../network/inventory.ts";
import { readListeners, socketOwners } from "../network/listeners.ts";
import { shortName } from "../services/systemd.ts";
import { fairShare, type Listing } from "./item.ts";
import { type ObservedChange, RETENTION_MS, type SampledEvent, type Span } from "./sampled-event.ts";
import { isSettled, type Settled, settle, type Transition } from "./settle.ts";

/** A user can go through every port there is. */
const MOST_KNOWN_OF_SYSTEM = 5000;
const MOST_KNOWN_OF_USERS = { each: 500, total: 5000 };
const SHORT_LIFE_MS = 3_600_000;
const LOCAL = " on localhost";

interface Listening extends Pick<Port, "name" | "unit" | "user" | "inode"> {
  state: "local" | "exposed";
}

export interface Ports {
  /** When each last listened, by `ChangeRecord.tick`. The keys are such as `53/udp` and `80/tcp of 1000 on localhost`. */
  known: Record<string, number>;
  /** Always empty. An earlier release needs it, to accept `known`. */
  fresh: object;
  /** An earlier release has none. */
  listening?: Settled<Listening>;
}

/** Each user's ports are followed apart, so that nobody can hide the system's by listening there first. */
const idOf = ({ name, user }: Listening) => (user === undefined ? name : `${name} of ${user}`);
const keyOf = (port: Listening) => idOf(port) + (port.state === "local" ? LOCAL : "");
const userIn = (key: string) => / of (\S+)/.exec(key)?.[1];

/** Where several accounts of the system listen on one port, the one that is open to others counts. */
function listeningNow(ports: Port[]): Listening[] {
  const widestFirst = ports.toSorted((a, b) => Number(a.isLoopback) - Number(b.isLoopback));
  return firstOfEach(
    widestFirst.map(
      ({ name, unit, user, inode, isLoopback }): Listening => ({
        name,
        unit,
        user,
        inode,
        state: isLoopback ? "local" : "exposed",
      }),
    ),
    idOf,
  );
}

function recentlyKnown(known: Ports["known"], tick: number): Ports["known"] {
  const recent = Object.entries(known)
    .filter(([, last]) => tick - last <= RETENTION_MS)
    .sort(([, a], [, b]) => b - a);
  return Object.fromEntries([
    ...recent.filter(([key]) => !userIn(key)).slice(0, MOST_KNOWN_OF_SYSTEM),
    ...fairShare(
      recent.filter(([key]) => userIn(key)),
      ([key]) => userIn(key),
      MOST_KNOWN_OF_USERS,
    ),
  ]);
}

function ownerOf(host: Host, { inode }: Listening): ProcessStatus | undefined {
  return host.once(socketOwners, () => socketOwners(host)).get(inode);
}

/** A socket is no older than its process. The ticks count from the kernel's start, even in a container. */
function ownerStart(host: Host, listener: Listening): number {
  const [owner, self] = [ownerOf(host, listener), readProcess(host.files, process.pid)];
  if (!owner || !self) return 0;
  return Math.floor(host.now() - process.uptime() * 1000 - (self.startTicks - owner.startTicks) * 10);
}

function hidesProcesses({ files }: Host): boolean {
  return /^\S+ \S+ \S+ \/ \/proc .*\bhidepid=(?!0|off)/m.test(files.read("/proc/self/mountinfo") ?? "");
}

function change(
  port: Listening,
  action: string,
  news: string,
  holder: string | undefined,
  span: Span,
): ObservedChange {
  const [number, protocol] = port.name.split("/");
  const ifExposed = action === "opened" ? IMPORTANCE.high : IMPORTANCE.usual;
  return {
    kind: "port",
    subject: port.name,
    action,
    message: `${protocol === "udp" ? "UDP port" : "port"} ${number} ${news}${holder ? ` (${holder})` : ""}`,
    importance: port.state === "local" ? IMPORTANCE.low : ifExposed,
    owner: port.user,
    after: span.after,
    time: span.time,
  };
}

/** Null for a port that has listened as widely in the last 90 days, unless its closing was told. */
function newsOfOpening(
  { from }: Transition<Listening>,
  port: Listening,
  known: Ports["known"],
  last?: SampledEvent,
): string | null {
  const wasKnown = (suffix: string) => idOf(port) + suffix in known || port.name + suffix in known;
  const isLocal = port.state === "local";
  if (!isLocal && (from || (wasKnown(LOCAL) && !wasKnown("")))) return "is no longer only on localhost";
  if (!wasKnown("") && !wasKnown(LOCAL)) return isLocal ? NEW_ON_LOCALHOST : "is new";
  return last?.action === "closed" || last?.outcome ? `is open again${isLocal ? LOCAL : ""}` : null;
}

/** Compares the ports with the last sample's. `events` are those in the record, whose outcomes it brings up to date. */
export function portChanges(
  host: Host,
  { ports: old, events: stored, tick }: { ports: Ports | null; events: SampledEvent[]; tick: number },
  { items, incomplete }: Listing<Port>,
  span: Span,
): { ports: Ports; events: SampledEvent[]; found: ObservedChange[] } {
  const known = recentlyKnown(old?.known ?? {}, tick);
  const present = listeningNow(items);
  const byId = (ports: Listening[]) => Object.fromEntries(ports.map((port) => [idOf(port), port]));
  const wereKnown = () =>
    present.filter((port) =>
      [keyOf(port), keyOf({ ...port, user: undefined }), port.name].some((key) => key in known),
    );
  const before = isSettled<Listening>(old?.listening)
    ? old.listening
    : old && { items: byId(wereKnown()), pending: {} };
  const { settled, transitions } = settle(before, byId(present), span);
  // What a flood has pushed off the list has not closed.
  const isUnlisted = ({ name }: Listening) =>
    incomplete !== undefined &&
    host
      .once(
        portChanges,
        () => new Set(readListeners(host).map(({ port, protocol }) => `${port}/${protocol}`)),
      )
      .has(name);

  let events = stored;
  const found: ObservedChange[] = [];
  for (const transition of transitions) {
    const { from, to } = transition;
    const port = to ?? from;
    const last = events.findLast(
      ({ kind, subject, owner }) => kind === "port" && subject === port?.name && owner === port.user,
    );
    if (to && from?.state !== "exposed") {
      const news = newsOfOpening(transition, to, known, last);
      if (!news) continue;
      const after = Math.min(transition.time, Math.max(transition.after, ownerStart(host, to)));
      const holder = hidesProcesses(host) ? undefined : ownerOf(host, to)?.name;
      found.push(change(to, "opened", news, holder, { after, time: transition.time }));
    } else if (from && (to || !isUnlisted(from))) {
      const opening = last?.action === "opened" && !last.outcome ? last : undefined;
      const isMinor = from.state === "local" || from.user !== undefined;
      if (
        opening?.message.includes(" is new") &&
        !to &&
        isMinor &&
        Math.abs(transition.time - opening.time) < SHORT_LIFE_MS
      ) {
        events = events.filter((event) => event !== opening);
        delete known[keyOf(from)];
        continue;
      }
      const outcome = to ? "but is only on localhost again" : "but has closed again";
      events = events.map((event) => (event === opening ? { ...event, outcome } : event));
      // On localhost, what no service holds is a session's forwarding or somebody's experiment.
      if (from.state === "local" && !from.unit) continue;
      const holder = from.unit ? shortName(from.unit) : undefined;
      found.push(change(from, "closed", to ? "is now only on localhost" : "has closed", holder, transition));
    }
  }
  for (const port of Object.values(settled.items)) known[keyOf(port)] = tick;
  return { ports: { known, fresh: {}, listening: settled }, events, found };
}
