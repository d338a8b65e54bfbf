// Gives the benchmark's host an invented year: a 100 MB dpkg.log, and as many events as the samples' store holds.
import { host } from "./measure.mjs";
import { HOME } from "./setting.mjs";

const DAY_MS = 86_400_000;
const LOG_BYTES = 100e6;
const STORED_KINDS = "account access edit cron setup unit oom errors port container network".split(" ");
const EVENTS_OF_A_KIND = 300;

/** The time of one of `count` things that are spread over the year up to an hour ago. */
const timeOf = (index, count) => Math.round(Date.now() - 3_600_000 - 365 * DAY_MS * (1 - index / count));

function dpkgLog() {
  const upgrade = (index, time) => {
    const [when, name] = [
      new Date(time).toISOString().slice(0, 19).replace("T", " "),
      `package${index % 900}:amd64`,
    ];
    const states = [
      "half-configured",
      "unpacked",
      "half-installed",
      "unpacked",
      "half-configured",
      "installed",
    ];
    const lines = [`upgrade ${name} 1.0-1 1.0-2`, ...states.map((state) => `status ${state} ${name} 1.0-2`)];
    return lines.map((line) => `${when} ${line}\n`).join("");
  };
  const count = Math.ceil(LOG_BYTES / upgrade(100, 0).length);
  return Array.from({ length: count }, (_, index) => upgrade(index, timeOf(index, count))).join("");
}

function storedEvents() {
  const count = STORED_KINDS.length * EVENTS_OF_A_KIND;
  const events = Array.from({ length: count }, (_, index) => {
    const [time, subject] = [timeOf(index, count), `subject${index}`];
    const kind = STORED_KINDS[index % STORED_KINDS.length];
    return {
      kind,
      subject,
      action: "added",
      message: `${subject} is new`,
      after: time,
      time,
      seen: time,
      tick: time,
    };
  });
  return { version: 1, sampled: Date.now(), events, disks: [] };
}

/** Also writes `wtmp-DAYS` for each of `daysAway`, in which root last logged in that long ago. */
export function addHistory(daysAway) {
  host.put("/var/log/dpkg.log", dpkgLog());
  host.sh("touch -d '1 hour ago' /var/log/dpkg.log");
  host.put("/var/lib/sysstatus-public/changes.json", storedEvents());
  for (const days of daysAway) {
    const when = new Date(Date.now() - days * DAY_MS).toISOString().replace(/\..*/, ",000000+00:00");
    const record = `[7] [01000] [ts/0] [root] [pts/0] [192.0.2.1] [192.0.2.1] [${when}]\n`;
    host.sh(`utmpdump --reverse >${HOME}/wtmp-${days}`, record);
  }
}
