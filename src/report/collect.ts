import type { Config } from "../config/config.ts";
import { ALERTS } from "../config/layout.ts";
import type { Host } from "../host/host.ts";
import type { Verdict } from "../sections/section.ts";
import { Collection } from "./collection.ts";
import { isLeftOut, type Report } from "./report.ts";
import { judge } from "./verdict.ts";

export async function collectReport(
  host: Host,
  config: Config,
  started = new Collection(host, config).start(),
): Promise<Report> {
  const generatedAt = host.now();
  const results = (await Promise.all(started)).filter((result) => !isLeftOut(result));
  const alerts = results.find(({ section, status }) => section === ALERTS && status === "ok");
  const verdict =
    (alerts?.data as Verdict | undefined) ??
    (await judge(results, { display: config.display, now: generatedAt }));
  return { generatedAt, results, ...verdict };
}
