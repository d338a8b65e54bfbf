import type { Config } from "../config/config.ts";
import type { Report } from "../report/report.ts";

type Format = () => Promise<{ format(report: Report, config: Config, isFrame: boolean): Promise<string> }>;

/** The formats besides text, which alone depends on the terminal and can be printed as it comes. */
export const FORMATS: Record<string, Format> = {
  json: () => import("./json.ts"),
};
