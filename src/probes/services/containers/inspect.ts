import type { Host } from "../../../host/host.ts";
import { finiteOrNull } from "../../../util/numbers.ts";
import { get, textOf } from "./engine.ts";

export interface Inspection {
  image: string | null;
  isRunning: boolean;
  startedAt: number | null;
  finishedAt: number | null;
  exitCode: number | null;
  wasOutOfMemory: boolean;
  memoryLimit: number | null;
  restarts: number;
  /** Why it could not start. */
  error: string | null;
  /** The last run of its health check, if that failed. */
  failedCheck: { time: number | null; exitCode: number | null; streak: number; output: string } | null;
}

const FRAME_HEADER_BYTES = 8;

/** For "never", the engines give the year 1. */
function timeOf(text: unknown): number | null {
  const time = Date.parse(String(text));
  return time > 0 && !String(text).startsWith("0001") ? time : null;
}

export async function inspectContainer(host: Host, socket: string, id: string): Promise<Inspection> {
  const { json } = await get(host, socket, `/containers/${encodeURIComponent(id)}/json`);
  const state = json?.State ?? {};
  const health = state.Health ?? state.Healthcheck;
  const check = Array.isArray(health?.Log) ? health.Log.at(-1) : null;
  return {
    image: textOf(json?.Config?.Image),
    isRunning: state.Running === true && state.Restarting !== true,
    startedAt: timeOf(state.StartedAt),
    finishedAt: timeOf(state.FinishedAt),
    exitCode: finiteOrNull(state.ExitCode),
    wasOutOfMemory: state.OOMKilled === true,
    memoryLimit: finiteOrNull(json?.HostConfig?.Memory) || null,
    restarts: finiteOrNull(json?.RestartCount) ?? 0,
    error: textOf(state.Error),
    failedCheck: check?.ExitCode
      ? {
          time: timeOf(check.End),
          exitCode: finiteOrNull(check.ExitCode),
          streak: finiteOrNull(health.FailingStreak) ?? 1,
          output: textOf(check.Output) ?? "",
        }
      : null,
  };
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

/** Oldest first. */
export async function containerLog(
  host: Host,
  socket: string,
  id: string,
  count: number,
): Promise<{ time: number | null; message: string }[]> {
  const query = `stdout=1&stderr=1&timestamps=1&tail=${count}`;
  const { body } = await get(host, socket, `/containers/${encodeURIComponent(id)}/logs?${query}`);
  const lines = stripFrameHeaders(body).split(/\r?\n/).filter(Boolean).slice(-count);
  return lines.map((line) => {
    const [, stamp, message = line] = /^(\d{4}-\S+) (.*)$/s.exec(line) ?? [];
    return { time: timeOf(stamp), message };
  });
}
