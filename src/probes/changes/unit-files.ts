import type { Host } from "../../host/host.ts";
import { entryOf, isRecord } from "../../util/lists.ts";
import { shortName } from "../services/systemd.ts";
import { sampledInventory } from "./inventory-store.ts";
import { packageChanges } from "./packages.ts";
import type { ObservedChange, Span } from "./sampled-event.ts";
import type { ChangeSource } from "./source.ts";

/** `own` has its file in /etc. A package's unit that is neither enabled nor masked has no entry. */
type Flag = "own" | "enabled" | "masked";
type Snapshot = Record<string, Flag[]>;

const VENDORS_UNITS = ["/usr/local/lib/systemd/system", "/usr/lib/systemd/system", "/lib/systemd/system"];
/** A long run of apt unpacks a package well before it enables its units. */
const LONGEST_INSTALL_MS = 30 * 60_000;
/** Between a package's line in the log, whose times are in whole seconds, and the writing of its files. */
const UNPACKING_MS = 60_000;
const MOST_LOG_BYTES = 2 * 1024 ** 2;

/** The flags of what stands in /etc under the unit's name. An alias is no unit of its own. */
function flagsOfFile({ files }: Host, name: string): Flag[] {
  const path = `/etc/systemd/system/${name}`;
  const target = files.linkTarget(path);
  if (target === null) return files.exists(path) ? ["own"] : [];
  if (target === "/dev/null") return ["masked"];
  return target.endsWith(`/${name}`) && !target.includes("lib/systemd/system/") ? ["own"] : [];
}

/** When the file that a package ships for the unit was written here. Null if there is none. */
function unpackedAt({ files }: Host, name: string): number | null {
  const names = [name, name.replace(/@.*\./, "@.")];
  const paths = VENDORS_UNITS.flatMap((directory) => names.map((each) => `${directory}/${each}`));
  return paths.map((path) => files.stat(path)?.ctimeMs).find((time) => time !== undefined) ?? null;
}

function actionOf(before: Flag[], now: Flag[]): string | null {
  const came = (flag: Flag) => now.includes(flag) && !before.includes(flag);
  const went = (flag: Flag) => before.includes(flag) && !now.includes(flag);
  if (came("masked")) return "masked";
  if (came("own")) return now.includes("enabled") ? "added and enabled" : "added";
  if (went("own")) return "removed";
  if (came("enabled")) return "enabled";
  if (went("enabled")) return "disabled";
  return went("masked") ? "unmasked" : null;
}

/** Whether it came with a package that is listed as installed, or went with one that was removed. */
async function isPackagesWork(host: Host, name: string, action: string, span: Span): Promise<boolean> {
  const unpacked = unpackedAt(host, name);
  const since = span.after - LONGEST_INSTALL_MS;
  if (unpacked !== null && (action !== "enabled" || unpacked < since)) return false;
  const { events } = await host.once(isPackagesWork, () => packageChanges(host, since, MOST_LOG_BYTES));
  // A package may be purged long after it was removed, and only then do its links go.
  if (unpacked === null)
    return action === "masked" ? events.some((event) => event.action === "removed") : action !== "enabled";
  return events.some(
    (event) => event.action?.startsWith("installed") && Math.abs(unpacked - event.time) < UNPACKING_MS,
  );
}

/** Services and timers that were added, removed, enabled, disabled or masked. */
export const UNIT_FILES: ChangeSource<Snapshot> = {
  name: "unitFiles",
  label: "services and timers",
  isSnapshot: (stored): stored is Snapshot => isRecord(stored) && Object.values(stored).every(Array.isArray),
  async compare(host, old, span) {
    const { unitFiles, gaps } = await sampledInventory(host);
    if (!unitFiles) throw new Error(gaps.unitFiles);
    const snapshot: Snapshot = Object.fromEntries(
      unitFiles.map(({ name, isEnabled }) => [
        name,
        [...flagsOfFile(host, name), ...(isEnabled ? (["enabled"] as const) : [])],
      ]),
    );
    if (gaps.unitFiles) return { snapshot, found: [], gaps: ["not all services and timers could be listed"] };
    const found: ObservedChange[] = [];
    for (const name of Object.keys(old ? { ...old, ...snapshot } : {})) {
      const [before = [], now = []] = [entryOf(old ?? {}, name), entryOf(snapshot, name)];
      const action = actionOf(before, now);
      const template = name.replace(/@.*\./, "@.");
      const isOwn = [...before, ...now, ...(snapshot[template] ?? [])].includes("own");
      if (!action || (!isOwn && (await isPackagesWork(host, name, action, span)))) continue;
      found.push({
        kind: "setup",
        subject: name,
        action,
        message: `${shortName(name)} was ${action}`,
        ...span,
      });
    }
    return { snapshot, found };
  },
};
