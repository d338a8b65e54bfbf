import { candidatesFor, type OomKill, readOomKills, whereKilled } from "../../probes/machine/oom.ts";
import { addTo, type SpaceUsage } from "../../probes/machine/table-users.ts";
import { unitMemory, unitProperties, unitStates, withManager } from "../../probes/services/systemd.ts";
import { DAY_MS } from "../../render/time.ts";
import { formatSize } from "../../render/units.ts";
import type { Explainer, Inquiry } from "../explainer.ts";
import type { Notes } from "../notes.ts";
import { look, noteLargest, when } from "../steps.ts";

const MOST_EARLIER = 5;

function noteKill(inquiry: Inquiry, notes: Notes, kill: OomKill): void {
  const { victim, pid, unit, time, isAtLimit, limitBytes, heldBytes } = kill;
  const size = (bytes: number) => formatSize(bytes, inquiry.config.display);
  const place = whereKilled(kill);
  const who = pid === null ? `A process of ${unit}` : `${victim} (pid ${pid}${place ? `, in ${place}` : ""})`;
  notes.say(
    `${who} was killed on ${when(inquiry, time)}${heldBytes ? `, holding ${size(heldBytes)}` : ""}.`,
    {
      victim,
      pid,
      unit,
      held_bytes: heldBytes ?? null,
      limit_bytes: limitBytes,
    },
  );
  // A container's journal does not tell whose limit it was.
  if (pid === null) return;
  if (!isAtLimit) notes.say("It met no limit of its own: the whole machine had run out.");
  else notes.say(`Its control group had reached its limit${limitBytes ? ` of ${size(limitBytes)}` : ""}.`);
}

async function noteUnitNow({ host, config }: Inquiry, notes: Notes, name: string): Promise<void> {
  await withManager(host, "system", async (bus) => {
    const [unit] = await unitStates(bus, [name]);
    if (unit?.loadState !== "loaded") return;
    const size = (bytes: number) => formatSize(bytes, config.display);
    const limit = Number((await unitProperties(bus, unit, "Service", ["MemoryMax"])).MemoryMax ?? Infinity);
    const used = unit.activeState === "active" ? await unitMemory(bus, unit) : null;
    const usage = used === null ? "" : `, and uses ${size(used)}`;
    const setting = limit < 2 ** 63 ? `Its MemoryMax is ${size(limit)}.` : "It has no MemoryMax of its own.";
    notes.say(`${name} is ${unit.activeState} now${usage}. ${setting}`);
  });
}

async function noteCandidates({ host }: Inquiry, notes: Notes, kill: OomKill): Promise<void> {
  const candidates = await candidatesFor(host, kill);
  const total = candidates.reduce((sum, { pages }) => sum + pages, 0);
  const shares: SpaceUsage = new Map();
  for (const { name, pages } of candidates) if (pages > 0) addTo(shares, name, pages);
  if (shares.size > 1)
    noteLargest(
      notes,
      "Of the memory that processes held then:",
      shares,
      (pages) => `${Math.round((100 * pages) / total)}%`,
    );
}

export const explain: Explainer = async (inquiry, notes) => {
  const { host, subject } = inquiry;
  const all = await look(notes, "the victim and its limit", () => readOomKills(host, host.now() - DAY_MS));
  if (all === null) return;
  const [last, ...earlier] = all.filter(({ victim }) => subject === "system" || victim === subject);
  if (!last) return notes.say("The kernel has counted the kill, but the journal has no line on it.");
  noteKill(inquiry, notes, last);
  if (last.pid !== null)
    await notes.attempt("the kernel's report", () => noteCandidates(inquiry, notes, last));
  const { unit } = last;
  if (unit?.endsWith(".service")) await notes.attempt(unit, () => noteUnitNow(inquiry, notes, unit));
  if (earlier.length > 0) notes.say("Killed before that:");
  for (const { time, victim } of earlier.slice(0, MOST_EARLIER)) notes.log(time, victim);
};
