import { type Forecast, foresee } from "../checks/foresee.ts";
import { REBOOT_PARTS } from "../checks/reboot-parts.ts";
import type { Config } from "../config/config.ts";
import type { Host } from "../host/host.ts";
import type { Verdict } from "../model/finding.ts";
import { matchingAlerts } from "../model/matching.ts";
import { inProse } from "../render/prose.ts";
import { withProgress } from "./progress.ts";
import type { Session } from "./session.ts";

/** The whole reboot check, with its progress on a terminal. */
export function forecastReboot(session: Session, host: Host, config: Config): Promise<Forecast> {
  const pending = new Set<string>();
  return withProgress(
    session,
    () =>
      `Checking ${inProse([...pending].slice(0, 2))} (${Math.ceil(host.deadline.remainingMs() / 1000)} s left)`,
    foresee(host, config, REBOOT_PARTS, { mayRunTests: true }, pending),
  );
}

/** The findings of the reboot check are no alerts, so it is run only for a name that no alert answers to. */
export async function withRebootFindings<Found extends Verdict>(
  session: Session,
  host: Host,
  config: Config,
  verdict: Found,
  names: string[],
): Promise<Found> {
  const sought = names.filter(
    (name) => matchingAlerts([...verdict.alerts, ...verdict.snoozed], name).length === 0,
  );
  if (sought.length === 0) return verdict;
  const { alerts, snoozed } = await forecastReboot(session, host, config);
  const named = new Set(sought.flatMap((name) => matchingAlerts([...alerts, ...snoozed], name)));
  return {
    ...verdict,
    alerts: [...verdict.alerts, ...alerts.filter((each) => named.has(each))],
    snoozed: [...verdict.snoozed, ...snoozed.filter((each) => named.has(each))],
  };
}
