import type { Host } from "../../host/host.ts";

/** `unsure` leaves the verdict to the kernel. */
export type ChronyState = "synchronised" | "unsure" | "abandoned" | "slewing";

/** After this long without an answer the kernel gives up on the clock too, whichever daemon keeps it. */
const LONGEST_SILENCE_MS = 9 * 3_600_000;
const MISSED_UPDATES = 8;
/** Unless `makestep` allows a jump, chrony takes at least 12 minutes to make this much up. */
const LARGEST_OFFSET_SECONDS = 60;
/** With the `local` directive, chrony falls back on its own clock, and calls that normal. */
const OWN_CLOCK = "7F7F0101";

/** A server that has no sources keeps its own time on purpose, and one of a group of orphans still has its peers. */
async function hasLostAllSources(host: Host): Promise<boolean> {
  const { stdout } = await host.run("chronyc", ["-n", "sources"]);
  const reaches = [...stdout.matchAll(/^[=^#]. +\S+ +\d+ +-?\d+ +([0-7]+) /gm)];
  return reaches.length > 0 && reaches.every(([, reach]) => reach === "0");
}

/** chrony's status stays "Normal" for ever once it has had an answer, so the age of that answer counts too. */
export async function readChronyState(host: Host): Promise<ChronyState> {
  if (!host.findProgram("chronyc")) return "unsure";
  const { stdout } = await host.run("chronyc", ["-n", "tracking"]);
  const fields = new Map([...stdout.matchAll(/^(\w.*?) *: (.*)$/gm)].map(([, name, value]) => [name, value]));
  const seconds = (name: string) => Number.parseFloat(fields.get(name) ?? "") || 0;
  if (!/^(?:Normal|Insert|Delete)/.test(fields.get("Leap status") ?? "")) return "unsure";
  if (fields.get("Reference ID")?.startsWith(OWN_CLOCK))
    return (await hasLostAllSources(host)) ? "abandoned" : "synchronised";
  const silence = host.now() - Date.parse(`${fields.get("Ref time (UTC)")} UTC`);
  if (silence > Math.max(LONGEST_SILENCE_MS, MISSED_UPDATES * seconds("Update interval") * 1000))
    return "abandoned";
  return seconds("System time") > LARGEST_OFFSET_SECONDS ? "slewing" : "synchronised";
}
