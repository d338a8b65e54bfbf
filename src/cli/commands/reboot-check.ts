import type { Forecast } from "../../checks/foresee.ts";
import { RETURNING } from "../../checks/reboot-part.ts";
import { timeoutOption } from "../../config/root-option.ts";
import type { Host } from "../../host/host.ts";
import { STDOUT } from "../../host/terminal.ts";
import { hookEnvironment } from "../../install/hook-run.ts";
import type { Alert } from "../../model/finding.ts";
import { inProse } from "../../render/prose.ts";
import { DIM } from "../../render/style.ts";
import { type Content, styled } from "../../render/text.ts";
import { counted } from "../../render/units.ts";
import { markOf } from "../../sections/alerts/view.ts";
import { COULD_NOT_TELL } from "../exit-status.ts";
import { forecastReboot } from "../reboot-forecast.ts";
import { type Session, timeLeft } from "../session.ts";
import { configAsAtLogin, flagValue } from "../settings.ts";
import { asCallerTypes } from "../sudo.ts";

const DEFAULT_LIMIT_MS = 10_000;
/** The rest of the time is for printing, and for ending what still runs. */
const CHECKING_SHARE = 0.9;

/** Alerts word their details to follow the message. Here each stands alone, but a program's words stay as they are. */
function asSentence(detail: string): string {
  return /^(?:it|its|the|a|an|no|neither) /.test(detail)
    ? `${detail.charAt(0).toUpperCase()}${detail.slice(1).replace(/\.?$/, ".")}`
    : detail;
}

function findingLines(host: Host, alert: Alert): Content[] {
  const mark = markOf(alert);
  return [
    styled([mark, " ", alert.message], mark.style),
    ...(alert.detail ? [`    ${asSentence(alert.detail)}`] : []),
    ...(alert.next ? [`    Next: ${asCallerTypes(host, alert.next)}`] : []),
  ];
}

function summary({ returning, snoozed, unchecked, unknowable, needsRoot }: Forecast): Content[] {
  const counts = RETURNING.flatMap((noun) => (returning[noun] ? counted(returning[noun], noun) : []));
  const remarks = [
    snoozed.length > 0 &&
      `${counted(snoozed.length, "finding is", "findings are")} snoozed. See: sysstatus snooze --list`,
    `Not checked: ${[...unchecked, ...unknowable].join("; ")}.`,
    needsRoot.length > 0 && `With sudo it would also check ${inProse(needsRoot)}.`,
  ];
  return [
    ...(counts.length > 0 ? [`These would come back: ${inProse(counts)}.`] : []),
    ...remarks.flatMap((remark) => (remark ? [styled(remark, DIM)] : [])),
  ];
}

function toJson(host: Host, { alerts, unchecked, needsRoot, unknowable }: Forecast): object {
  const entries = (reasons: string[], cause: string) => reasons.map((reason) => ({ reason, cause }));
  return {
    version: 1,
    findings: alerts.map(({ id, severity, message, detail, next }) => ({
      id,
      severity,
      message,
      detail: detail ?? null,
      next: next ? asCallerTypes(host, next) : null,
    })),
    unchecked: [
      ...entries(unchecked, "failed"),
      ...entries(needsRoot, "needs-root"),
      ...entries(unknowable, "unknowable"),
    ],
  };
}

/** Trouble that was found outranks what could not be checked. */
function exitCode({ alerts: [worst], unchecked, needsRoot }: Forecast): number {
  if (worst) return worst.severity === "critical" ? 2 : 1;
  return unchecked.length + needsRoot.length > 0 ? COULD_NOT_TELL : 0;
}

export async function run(session: Session): Promise<number> {
  const { args, output } = session;
  const limitMs =
    flagValue("timeout", args.value("timeout"), timeoutOption, DEFAULT_LIMIT_MS) * CHECKING_SHARE;
  const env =
    (args.has("config-file-path") ? null : hookEnvironment(session.openHost(limitMs))) ?? session.env;
  const host = session.openHost(timeLeft(limitMs), { env });
  const config = await configAsAtLogin(session, host, "all");
  if (!config) return COULD_NOT_TELL;
  const forecast = await forecastReboot(session, host, config);
  host.close();
  if (host.uid !== 0 && forecast.needsRoot.length === 0) forecast.needsRoot.push("what only root may read");

  const code = exitCode(forecast);
  const findings = forecast.alerts.flatMap((alert) => findingLines(host, alert));
  const opening =
    findings.length > 0
      ? [...findings, ""]
      : [
          code === 0
            ? "Nothing stands in the way of a reboot."
            : "Nothing was found, but not all could be checked.",
        ];
  if (args.has("json")) output.json(toJson(host, forecast));
  else output.lines(STDOUT, [...opening, ...summary(forecast)], config.display);
  return code;
}
