import { Absent } from "../../host/errors.ts";
import type { Source } from "../../model/source.ts";
import { bootId } from "../../probes/machine/system.ts";
import type { StoredResult } from "./result.ts";

/** All sampled checks as one cached source, so that a login reads one file for them. */
export const sampledChecks: Source<{ names: string[] }, Record<string, StoredResult>> = {
  name: "sampled-checks",
  loadCollect: async () => ({
    cacheTriggers(host) {
      if (host.platform !== "linux" || !host.files.exists("/proc/self/mountinfo"))
        throw new Absent("these checks need Linux's /proc");
      return { dropOnChange: bootId(host), refreshOnChange: "" };
    },
    collect: async (host, { names }, context) => (await import("./make.ts")).makeChecks(host, names, context),
  }),
};
