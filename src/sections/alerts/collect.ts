import type { Host } from "../../host/host.ts";
import type { Verdict } from "../../model/finding.ts";
import type { CollectContext } from "../../model/source.ts";
import { CHECKS } from "./checks.ts";
import type { AlertsOptions } from "./options.ts";

export function collect(_: Host, options: AlertsOptions, context: CollectContext): Promise<Verdict> {
  const wanted = (["failed_units", "reboot", "forecast"] as const).filter((name) => options[name]);
  return context.verdict(
    wanted.map((name) => ({ section: CHECKS[name].name, options })),
    options,
  );
}
