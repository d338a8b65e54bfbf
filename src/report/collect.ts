import type { Config } from "../config/config.ts";
import { ALERTS } from "../config/layout.ts";
import type { Host } from "../host/host.ts";
import type { Verdict } from "../model/finding.ts";
import { Collection } from "./collection.ts";
import { isLeftOut, type Report } from "./report.ts";
import { ageGaps, judge } from "./verdict.ts";

const NOT_JUDGED: Verdict = { severity: "ok", alerts: [], gaps: [] };

/** A banner without the alerts section has no use for a verdict, so `needsVerdict` can spare it that work. */
export async function collectReport(
  host: Host,
  config: Config,
  started = new Collection(host, config).start(),
  needsVerdict = true,
): Promise<Report> {
  const generatedAt = host.now();
  const results = (await Promise.all(started)).filter((result) => !isLeftOut(result));
  const alerts = results.find(({ section, status }) => section === ALERTS && status === "ok");
  const own = alerts?.data as Verdict | undefined;
  if (alerts && own)
    return { generatedAt, results, ...own, gaps: [...own.gaps, ...ageGaps(alerts, generatedAt)] };
  const verdict = needsVerdict
    ? await judge(results, { display: config.display, now: generatedAt })
    : NOT_JUDGED;
  return { generatedAt, results, ...verdict };
}
