import { storeSamples } from "../checks/storage/forecast.ts";
import type { Config } from "../config/config.ts";
import type { Host } from "../host/host.ts";
import { isPublisher } from "../host/state-public.ts";
import { isHookOn, PROFILE_SNIPPET } from "../install/paths.ts";
import { notify } from "../notify/notify.ts";
import { recordChanges, withdrawChanges } from "../probes/changes/sample.ts";
import { publishAlerts, withdrawAlerts } from "../probes/published-alerts.ts";
import type { Filesystem } from "../probes/storage/filesystems/filesystem.ts";
import { type Report, showsVerdict } from "../report/report.ts";
import { endOutgrownSnoozes } from "../report/snoozing.ts";
import { writeOutputs } from "./outputs.ts";

/** What one run of `sysstatus sample` found. The report has the whole verdict, whatever the layout shows. */
export interface SampleRun {
  host: Host;
  config: Config;
  report: Report;
  /** `-c` named the config, so it need not be the one that logins use. */
  isConfigChosen: boolean;
}

async function storeChanges({ host, config, report }: SampleRun): Promise<void> {
  const isOn = [...config.layout, ...config.unshown].some(({ section }) => section === "changes");
  if (!isOn) return withdrawChanges(host);
  const filesystems = report.results.flatMap(({ section, status, data }) =>
    section === "storage" && status === "ok" ? (data as Filesystem[]) : [],
  );
  await recordChanges(host, filesystems);
}

/** Only where users make their own banners, and only if root's config would show the alerts to all. */
async function shareAlerts({ host, config, report, isConfigChosen }: SampleRun): Promise<void> {
  if (isConfigChosen || !isPublisher(host)) return;
  const isWanted = host.files.exists(PROFILE_SNIPPET) && !isHookOn(host) && config.layout.some(showsVerdict);
  if (isWanted) await publishAlerts(host, report);
  else withdrawAlerts(host);
}

/** What is done once the report is made, in order. Each key completes "cannot …" if its step throws. */
export const STEPS: Record<string, (run: SampleRun) => Promise<void>> = {
  "store the disk history": ({ host }) => storeSamples(host),
  "record what has changed": storeChanges,
  "publish the alerts for other users": shareAlerts,
  "end the snoozes of alerts that have grown worse": ({ host, report }) => endOutgrownSnoozes(host, report),
  "write every output": ({ host, config, report }) => writeOutputs(host, config, report),
  notify: ({ host, config, report }) => notify(host, config, report.generatedAt),
};
