import type { Bus } from "../../host/bus.ts";
import { Absent } from "../../host/errors.ts";
import type { Host } from "../../host/host.ts";
import { isoTime } from "../../render/time.ts";
import { finiteOrNull } from "../../util/numbers.ts";
import { isUnowned, millisecondsOf, unlessRefused } from "../services/systemd.ts";

export interface Session {
  id: string;
  user: string;
  tty: string | null;
  from: string | null;
  /** The PAM service, such as `sshd`. */
  service: string | null;
  start: string | null;
}

const LOGIND = "org.freedesktop.login1";

async function describe(bus: Bus, [id = "", , user = "", , path = ""]: string[]): Promise<Session[]> {
  const call = { interface: "org.freedesktop.DBus.Properties", member: "GetAll" };
  // A session may end between the list and this question.
  const [properties] =
    (await unlessRefused(bus.call({ destination: LOGIND, path, ...call, body: [`${LOGIND}.Session`] }))) ??
    [];
  if (!properties) return [];
  const text = (name: string) =>
    String((properties as Record<string, { value: unknown }>)[name]?.value ?? "") || null;
  // Cron jobs, greeters and user managers have sessions too, and one that is closing has only leftover processes.
  if (!(text("Class") ?? "user").startsWith("user") || text("State") === "closing") return [];
  const microseconds = Number(text("Timestamp"));
  const start = microseconds > 0 && microseconds < 2 ** 53 ? isoTime(microseconds / 1000) : null;
  return [{ id, user, tty: text("TTY"), from: text("RemoteHost"), service: text("Service"), start }];
}

export interface ScheduledShutdown {
  /** `reboot`, `poweroff`, `halt` and so on. */
  mode: string;
  time: number;
}

const SHUTDOWN_RECORD = "/run/systemd/shutdown/scheduled";

/** When the shutdown was asked for, and with what message. Only a newer logind records by whom. */
export function shutdownRequest({ files }: Host): {
  time: number | null;
  uid: number | null;
  message: string | null;
} {
  const record = files.read(SHUTDOWN_RECORD, 8192) ?? "";
  return {
    time: files.stat(SHUTDOWN_RECORD)?.mtimeMs ?? null,
    uid: finiteOrNull(/^UID=(\d+)$/m.exec(record)?.[1]),
    message: /^WALL_MESSAGE=(.+)$/m.exec(record)?.[1] ?? null,
  };
}

/** From logind's own record, which costs no bus call and cannot start logind. */
export function scheduledShutdown(host: Host): ScheduledShutdown | null {
  const record = host.files.read(SHUTDOWN_RECORD, 4096) ?? "";
  const mode = /^MODE=([a-z-]+)$/m.exec(record)?.[1];
  const time = millisecondsOf(/^USEC=(\d{1,18})$/m.exec(record)?.[1]);
  return mode && time ? { mode, time } : null;
}

/** Newest first. */
export async function openSessions(host: Host): Promise<Session[]> {
  const bus = await host.bus("system");
  const call = { path: "/org/freedesktop/login1", interface: `${LOGIND}.Manager`, member: "ListSessions" };
  const [rows] = await bus.call({ destination: LOGIND, ...call }).catch((error: unknown) => {
    throw isUnowned(error) ? new Absent("logind is not running") : error;
  });
  const sessions = await Promise.all((rows as string[][]).map((row) => describe(bus, row)));
  return sessions.flat().sort((a, b) => Date.parse(b.start ?? "") - Date.parse(a.start ?? "") || 0);
}
