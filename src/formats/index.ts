import type { Config } from "../config/config.ts";
import type { Host } from "../host/host.ts";
import type { Report } from "../report/report.ts";

type Format = () => Promise<{
  format(report: Report, config: Config, isFrame: boolean, host: Host): Promise<string>;
}>;

/** The formats besides text, which alone depends on the terminal and can be printed as it comes. */
export const FORMATS: Record<string, Format> = {
  json: () => import("./json.ts"),
  prometheus: () => import("./prometheus.ts"),
  nagios: () => import("./nagios.ts"),
  line: () => import("./line.ts"),
  html: () => import("./html/index.ts"),
};

/** Text and JSON follow the layout. The others have the whole verdict, whatever the layout shows. */
export function isAboutVerdict(format: string): boolean {
  return format !== "text" && format !== "json";
}
