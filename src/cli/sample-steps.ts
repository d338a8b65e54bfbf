import { storeSamples } from "../checks/forecast.ts";
import type { Config } from "../config/config.ts";
import type { Host } from "../host/host.ts";
import type { Report } from "../report/report.ts";

/** What one pass of `sysstatus sample` found. The report has the whole verdict, whatever the layout shows. */
export interface Pass {
  host: Host;
  config: Config;
  report: Report;
}

/** What is done once the report is made, in order. Each key completes "cannot …" if its step throws. */
export const STEPS: Record<string, (pass: Pass) => Promise<void>> = {
  "store the disk history": ({ host }) => storeSamples(host),
};
