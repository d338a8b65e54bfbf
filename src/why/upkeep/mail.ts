import { lastDeferral, readMailQueues, stuckMails } from "../../probes/upkeep/mail-queue.ts";
import { groupBy } from "../../util/lists.ts";
import type { Explainer } from "../explainer.ts";
import { look, noteMore, when } from "../steps.ts";

const MOST_MAILS = 200;
const MOST_REASONS = 5;

export const explain: Explainer = async (inquiry, notes) => {
  const { host, subject } = inquiry;
  const queues = await look(notes, "the mail queue", () => readMailQueues(host));
  const queue = queues?.find(({ server }) => server === subject);
  const stuck = queue ? stuckMails(queue, host.now()).slice(0, MOST_MAILS) : [];
  if (!stuck[0]) return;
  const { id, arrivedAt } = stuck[0];
  notes.say(`The oldest mail, ${id}, arrived on ${when(inquiry, arrivedAt)}.`, { id });
  notes.say(stuck.length === MOST_MAILS ? `Why the oldest ${MOST_MAILS} wait:` : "Why the mail waits:");
  const reasons = [...groupBy(stuck, (mail) => lastDeferral(host, mail))];
  for (const [reason, { length }] of reasons.sort((a, b) => b[1].length - a[1].length).slice(0, MOST_REASONS))
    notes.row(String(length), reason ?? "no attempt to deliver is on record", { mails: length, reason });
  noteMore(notes, reasons.length - MOST_REASONS);
};
