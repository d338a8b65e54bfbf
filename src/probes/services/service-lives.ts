import type { Host } from "../../host/host.ts";
import { readJournal } from "../journal.ts";
import { UNIT_FAILED, UNIT_STARTED } from "./crashes.ts";

const UNIT_SUCCEEDED = "7ad2d189f7e94e70a38c781354912448";

export interface Life {
  milliseconds: number;
  hasFailed: boolean;
}

/** A service's last runs that have ended, newest first. */
export async function lastLives(host: Host, unit: string, count: number): Promise<Life[]> {
  const ids = [UNIT_STARTED, UNIT_SUCCEEDED, UNIT_FAILED].map((id) => `MESSAGE_ID=${id}`);
  const entries = await readJournal(host, {
    matches: ["_PID=1", `UNIT=${unit}`, ...ids],
    fields: ["MESSAGE_ID"],
    limit: 2 * count + 1,
  });
  const lives = entries.flatMap(({ time, fields }, at) => {
    const start = entries[at + 1];
    if (fields.MESSAGE_ID === UNIT_STARTED || start?.fields.MESSAGE_ID !== UNIT_STARTED) return [];
    return { milliseconds: time - start.time, hasFailed: fields.MESSAGE_ID === UNIT_FAILED };
  });
  return lives.slice(0, count);
}
