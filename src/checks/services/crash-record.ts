import type { Source } from "../../model/source.ts";

/** The slow half of the check for crash loops. It is a source of its own, so that a worker can read it. */
export const crashRecord: Source<object, Record<string, number>> = {
  name: "journal:crashes",
  async loadCollect() {
    const [{ recentFailures }, { requireJournal }] = await Promise.all([
      import("../../probes/services/crashes.ts"),
      import("../../probes/journal.ts"),
    ]);
    return {
      collect: recentFailures,
      cacheTriggers(host) {
        requireJournal(host);
        return null;
      },
    };
  },
};
