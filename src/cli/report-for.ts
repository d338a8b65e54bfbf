import type { Config } from "../config/config.ts";
import { isAboutVerdict } from "../formats/index.ts";
import type { Host } from "../host/host.ts";
import { collectReport, collectVerdictReport } from "../report/collect.ts";
import type { Report } from "../report/report.ts";

/** The report that `format` is made from. `--only` narrows any verdict, but `--line` picks nothing to judge. */
export function reportFor(format: string, host: Host, config: Config): Promise<Report> {
  return isAboutVerdict(format) && (!config.isExcerpt || config.hasCallersLines)
    ? collectVerdictReport(host, config)
    : collectReport(host, config, undefined, format !== "text");
}
