import { Absent } from "../../host/errors.ts";
import type { Figure } from "../../model/figure.ts";
import type { Source } from "../../model/source.ts";
import { bootId } from "../../probes/machine/system.ts";
import type { Outcome } from "../report.ts";

/** What a login needs of one sampled check. The outcome has its data only if that raises an alert. */
export interface StoredResult {
  section: string;
  outcome: Outcome;
  unknowns?: string[];
  figures?: Figure[];
}

/** All sampled checks as one cached source, so that a login reads one file for them. */
export const sampledChecks: Source<{ names: string[] }, Record<string, StoredResult>> = {
  name: "sampled-checks",
  loadCollect: async () => ({
    cacheTriggers(host) {
      const boot = bootId(host);
      if (host.platform !== "linux" || !boot) throw new Absent("these checks need Linux's /proc");
      return { dropOnChange: boot, refreshOnChange: "" };
    },
    collect: async (host, { names }, context) => (await import("./make.ts")).makeChecks(host, names, context),
  }),
};
