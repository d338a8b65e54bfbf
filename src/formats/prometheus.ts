import type { Config } from "../config/config.ts";
import type { Host } from "../host/host.ts";
import type { FigureName } from "../model/figure.ts";
import type { Alert } from "../model/finding.ts";
import { kindOf } from "../model/kinds.ts";
import { clean } from "../render/clean.ts";
import { severityRank } from "../render/levels.ts";
import type { Report } from "../report/report.ts";
import { firstOfEach } from "../util/lists.ts";
import { stateOf } from "./summary.ts";

interface Sample {
  labels?: Record<string, string>;
  value: number;
}

const FIGURE_HELP: Record<FigureName, string> = {
  updates_pending: "Package updates that are pending.",
  security_updates_pending: "Pending package updates that are for security.",
  package_lists_timestamp_seconds: "When the host last got new package lists.",
  certificate_expiry_timestamp_seconds: "When a certificate expires.",
  filesystem_time_until_full_seconds: "How long a steadily filling filesystem will last.",
};

function labelText(labels: Sample["labels"] = {}): string {
  const pairs = Object.entries(labels).map(
    ([name, text]) => `${name}="${clean(text).replace(/["\\]/g, "\\$&")}"`,
  );
  return pairs.length > 0 ? `{${pairs.join(",")}}` : "";
}

/** A series may stand only once. Its labels are compared as written, since cleaning can make two alike. */
function gauge(shortName: string, help: string, samples: Sample[]): string {
  if (samples.length === 0) return "";
  const name = `sysstatus_${shortName}`;
  const lines = firstOfEach(samples, ({ labels }) => labelText(labels)).map(
    ({ labels, value }) => `${name}${labelText(labels)} ${value}\n`,
  );
  return `# HELP ${name} ${help}\n# TYPE ${name} gauge\n${lines.join("")}`;
}

/** The message is no label: its figures change, and each change would start a new series. */
const alertLabels = ({ id, severity }: Alert) => ({ id, kind: kindOf(id), severity });

export async function format(
  report: Report,
  _config: Config,
  _isFrame: boolean,
  host: Host,
): Promise<string> {
  const { alerts, snoozed, gaps, needsRoot, figures = [], generatedAt } = report;
  return [
    gauge(
      "severity",
      "The worst alert: 0 none, 1 warning, 2 critical. Absent if there is none but something is unchecked.",
      stateOf(report) === "unknown" ? [] : [{ value: severityRank(report.severity) }],
    ),
    gauge(
      "alert",
      "An alert that is not snoozed.",
      alerts.map((alert) => ({ labels: alertLabels(alert), value: 1 })),
    ),
    gauge(
      "snoozed_until_timestamp_seconds",
      "When an alert's snooze ends.",
      snoozed.map((alert) => ({ labels: alertLabels(alert), value: Math.floor(alert.until / 1000) })),
    ),
    gauge(
      "unchecked",
      "A section or check that could not be checked in full.",
      gaps.map(({ section }) => ({ labels: { section }, value: 1 })),
    ),
    gauge(
      "needs_root",
      "A check that was left out because only root can make it.",
      needsRoot.map((check) => ({ labels: { check }, value: 1 })),
    ),
    gauge("run_timestamp_seconds", "When this report was made.", [{ value: Math.floor(generatedAt / 1000) }]),
    gauge("run_duration_seconds", "How long this report took.", [
      { value: Math.max(0, host.now() - generatedAt) / 1000 },
    ]),
    ...Object.entries(FIGURE_HELP).map(([name, help]) =>
      gauge(
        name,
        help,
        figures.filter((figure) => figure.name === name),
      ),
    ),
  ].join("");
}
