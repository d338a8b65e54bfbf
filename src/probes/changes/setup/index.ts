import { NeedsRoot } from "../../../host/errors.ts";
import type { Host } from "../../../host/host.ts";
import { type ChangeKind, IMPORTANCE } from "../../../model/change.ts";
import { entryOf, isRecord } from "../../../util/lists.ts";
import { readAccounts } from "../accounts.ts";
import type { ChangeSource } from "../source.ts";
import { compareCronJobs } from "./cron-jobs.ts";
import { compareEtc } from "./etc-edits.ts";
import type { Comparison, Marks } from "./marks.ts";
import { comparePasswords } from "./passwords.ts";
import { compareKeys } from "./ssh-keys.ts";
import { compareSudoers } from "./sudoers.ts";

interface Snapshot {
  marks: Marks;
  /** Where a comparison was put off: when the marks were last up to date. */
  since?: number;
}

type Compare = (host: Host, old: Marks | null, since: number) => Comparison | Promise<Comparison>;

/** What an ordinary user can cause at will is counted against that user. */
function rank(host: Host, kind: ChangeKind, user: string | undefined) {
  const rights = (name: string) =>
    entryOf(
      host.once(rank, () => readAccounts(host)),
      name,
    )?.rights ?? [];
  const isOrdinary = user !== undefined && rights(user).length === 0;
  return {
    ...(isOrdinary && { owner: user }),
    ...(kind === "access" && !isOrdinary && { importance: IMPORTANCE.top }),
  };
}

function source(name: string, label: string, kind: ChangeKind, compare: Compare): ChangeSource<Snapshot> {
  return {
    name,
    label,
    isSnapshot: (stored): stored is Snapshot =>
      isRecord(stored) &&
      Number.isFinite(stored.since ?? 0) &&
      isRecord(stored.marks) &&
      Object.values(stored.marks).every((mark) => typeof mark === "string"),
    async compare(host, old, { after, time }) {
      if (host.uid !== 0) throw new NeedsRoot();
      const since = Math.min(old?.since ?? after, after);
      const { marks, found, gaps, isPutOff } = await compare(host, old?.marks ?? null, since);
      return {
        snapshot: { marks, ...(isPutOff && { since }) },
        found: found.map(({ user, ...each }) => ({
          kind,
          ...each,
          ...rank(host, kind, user),
          after: since,
          time,
        })),
        gaps,
      };
    },
  };
}

/** Who may get in, and how the host is set up. */
export const SETUP_SOURCES: ChangeSource[] = [
  source("keys", "SSH keys", "access", compareKeys),
  source("sudoers", "sudoers", "access", compareSudoers),
  source("passwords", "passwords", "access", comparePasswords),
  source("cron", "cron jobs", "cron", compareCronJobs),
  source("etc", "/etc", "edit", compareEtc),
];
