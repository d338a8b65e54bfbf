import { storeSamples } from "../checks/storage/forecast.ts";
import type { Config } from "../config/config.ts";
import type { Host } from "../host/host.ts";
import { isPublisher } from "../host/state-public.ts";
import { isHookOn, PROFILE_SNIPPET } from "../install/paths.ts";
import { dropIdlePriority } from "../install/sample-priority.ts";
import { notify } from "../notify/notify.ts";
import { recordChanges, withdrawChanges } from "../probes/changes/sample.ts";
import { publishAlerts, withdrawAlerts } from "../probes/published-alerts.ts";
import type { NOTIFY_RECORD } from "../probes/services/notify-record.ts";
import type { Filesystem } from "../probes/storage/filesystems/filesystem.ts";
import { type Report, showsVerdict } from "../report/report.ts";
import { endOutgrownSnoozes } from "../report/snoozing.ts";
import { writeOutputs } from "./outputs.ts";
import { recordsChanges } from "./records-changes.ts";

/** What one run of `sysstatus sample` found. The report has the whole verdict, whatever the layout shows. */
export interface SampleRun {
  host: Host;
  config: Config;
  report: Report;
  /** False for another config than that of logins, and for the built-in one where it stands in for a broken one. */
  speaksForMachine: boolean;
  notifyRecord: typeof NOTIFY_RECORD;
}

async function storeChanges({ host, config, report }: SampleRun): Promise<void> {
  if (!recordsChanges(config)) return withdrawChanges(host);
  const filesystems = report.results.flatMap(({ section, status, data }) =>
    section === "storage" && status === "ok" ? (data as Filesystem[]) : [],
  );
  await recordChanges(host, filesystems);
}

/** Only where users make their own banners, and only if root's config would show the alerts to all. */
async function shareAlerts({ host, config, report }: SampleRun): Promise<void> {
  if (!isPublisher(host)) return;
  const isWanted = host.files.exists(PROFILE_SNIPPET) && !isHookOn(host) && config.layout.some(showsVerdict);
  if (isWanted) await publishAlerts(host, report);
  else withdrawAlerts(host);
}

type Step = (run: SampleRun) => Promise<void>;

/** What others see, and the admin's snoozes, follow only the config that the admin gave the machine. */
function forMachine(step: Step): Step {
  return async (run) => (run.speaksForMachine ? step(run) : undefined);
}

/** What is done once the report is made, in order. Each key completes "cannot …" if its step throws. */
export const STEPS: Record<string, Step> = {
  "store the disk history": ({ host }) => storeSamples(host),
  "record what has changed": forMachine(storeChanges),
  "publish the alerts for other users": forMachine(shareAlerts),
  "end the snoozes of alerts that have grown worse": forMachine(({ host, report }) =>
    endOutgrownSnoozes(host, report),
  ),
  "write every output": ({ host, config, report }) => writeOutputs(host, config, report),
  notify: ({ host, config, report, notifyRecord }) => notify(host, config, report.generatedAt, notifyRecord),
  "update the timer's unit": ({ host }) => dropIdlePriority(host),
};
