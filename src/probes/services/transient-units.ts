import { isOrdinaryUser } from "../../host/accounts.ts";

/** What is left of a login that has ended. There is nothing to repair or to start again. */
const SESSION = /^session-\w+\.scope$/;

/** Units that are made up for one connection or one command, by family. No service is down when one fails. */
const THROWAWAY = {
  "systemd-run": /^run-(?:u\d+|r[\da-f]{32}|p\d+-i\d+)\.(?:service|scope)$/,
  "Podman health check": /^[\da-f]{64}(?:-startup)?(?:-[\da-f]+)?\.service$/,
  connection: /@\d+-(?:\d+-)*(?:\S+:\d+-\S+:\d+|\d+(?:_\d+)?-\d+)\.service$/,
};

export function isSession(unit: string): boolean {
  return SESSION.test(unit);
}

/** The system's units that an ordinary user can bring down: their manager, and the directory that it runs in. */
export function isOfOrdinaryUser(unit: string): boolean {
  return isOrdinaryUser(Number(/^user(?:-runtime-dir)?@(\d+)\.service$/.exec(unit)?.[1]));
}

export function transientUnitKind(unit: string): string | undefined {
  return Object.entries(THROWAWAY).find(([, pattern]) => pattern.test(unit))?.[0];
}
