import { finiteOrNull } from "../../../util/numbers.ts";
import { type Engine, textOf } from "./engine.ts";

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

/** For "never", the engines give the year 1. */
function timeOf(text: unknown): number | null {
  const time = Date.parse(String(text));
  return time > 0 && !String(text).startsWith("0001") ? time : null;
}

export async function inspectContainer(engine: Engine, id: string): Promise<Inspection> {
  const [json] = await engine.inspect([id]);
  if (json instanceof Error) throw json;
  if (!json) throw new Error("the container has just been removed");
  const state = json.State ?? {};
  const health = state.Health ?? state.Healthcheck;
  const check = Array.isArray(health?.Log) ? health.Log.at(-1) : null;
  return {
    image: textOf(json.Config?.Image),
    isRunning: state.Running === true && state.Restarting !== true,
    startedAt: timeOf(state.StartedAt),
    finishedAt: timeOf(state.FinishedAt),
    exitCode: finiteOrNull(state.ExitCode),
    wasOutOfMemory: state.OOMKilled === true,
    memoryLimit: finiteOrNull(json.HostConfig?.Memory) || null,
    restarts: finiteOrNull(json.RestartCount) ?? 0,
    error: textOf(state.Error),
    failedCheck: check?.ExitCode
      ? {
          time: timeOf(check.End),
          exitCode: finiteOrNull(check.ExitCode),
          streak: finiteOrNull(health?.FailingStreak) ?? 1,
          output: textOf(check.Output) ?? "",
        }
      : null,
  };
}

/** Oldest first. */
export async function containerLog(
  engine: Engine,
  id: string,
  count: number,
): Promise<{ time: number | null; message: string }[]> {
  const lines = (await engine.log(id, count)).split(/\r?\n/).filter(Boolean).slice(-count);
  return lines.map((line) => {
    const [, stamp, message = line] = /^(\d{4}-\S+) (.*)$/s.exec(line) ?? [];
    return { time: timeOf(stamp), message };
  });
}
