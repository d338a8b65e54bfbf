import { describeError } from "../../host/errors.ts";
import { type Host, isSystemdRunning } from "../../host/host.ts";
import { SAMPLE_SERVICE, SAMPLE_TIMER, SAMPLE_TIMER_LINK } from "../paths.ts";
import { isMasked } from "../sample-timer.ts";
import { systemctl } from "../timer.ts";
import { type Diagnosis, ok, warning } from "./diagnosis.ts";

const SYSTEMCTL_LIMIT_MS = 2000;
const PROPERTIES = "ActiveState,Result,ExecMainStatus,ConditionResult,ConditionTimestampMonotonic";

async function propertiesOf(host: Host, unit: string): Promise<Record<string, string | undefined>> {
  const text = await systemctl(host, "show", `--property=${PROPERTIES}`, unit);
  return Object.fromEntries(text.split("\n").map((line) => line.split("=")));
}

async function checkEnabledTimer(host: Host): Promise<Diagnosis> {
  const [timer, service] = await Promise.all([
    propertiesOf(host, SAMPLE_TIMER),
    propertiesOf(host, SAMPLE_SERVICE),
  ]);
  if (timer.ActiveState !== "active")
    return warning(
      `${SAMPLE_TIMER} is stopped, so slow checks grow old`,
      `sudo systemctl start ${SAMPLE_TIMER}`,
    );
  if (service.ConditionResult === "no" && service.ConditionTimestampMonotonic !== "0")
    return warning(`${SAMPLE_SERVICE} runs a program that is gone`, "sudo sysstatus install");
  if (service.Result !== "success" || service.ExecMainStatus !== "0")
    return warning(
      `the last pass of ${SAMPLE_TIMER} failed`,
      `see why with: sudo journalctl -u ${SAMPLE_SERVICE}`,
    );
  return ok(`${SAMPLE_TIMER} keeps the slow checks fresh`);
}

/** Doing without the timer is a choice, and no fault. */
export async function checkSampleTimer(host: Host): Promise<Diagnosis[]> {
  if (!isSystemdRunning(host)) return [];
  if (isMasked(host, SAMPLE_TIMER) || isMasked(host, SAMPLE_SERVICE))
    return [ok(`${SAMPLE_TIMER} is masked, so only logins renew the slow checks`)];
  if (!host.files.hasEntry(SAMPLE_TIMER_LINK))
    return [ok(`only logins renew the slow checks; "sudo sysstatus install" adds a timer for that`)];
  host.resetDeadline(SYSTEMCTL_LIMIT_MS);
  const unknown = (error: unknown) =>
    warning(
      `the state of ${SAMPLE_TIMER} is unknown: ${describeError(error)}`,
      `systemctl status ${SAMPLE_TIMER}`,
    );
  return [await checkEnabledTimer(host).catch(unknown)];
}
