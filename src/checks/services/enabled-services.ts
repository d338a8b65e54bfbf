import type { Host } from "../../host/host.ts";
import type { Finding } from "../../model/finding.ts";
import type { CollectContext, ViewContext } from "../../model/source.ts";
import { recordServices, storedInventory } from "../../probes/changes/inventory-store.ts";
import { bootLinks } from "../../probes/services/boot-units.ts";
import { hasOutlastedUpgrade, isDisrupted } from "../../probes/services/disruption.ts";
import { type DownCause, type DownService, downService } from "../../probes/services/down-service.ts";
import { listServices } from "../../probes/services/inventory.ts";
import { isLasting } from "../../probes/services/running-services.ts";
import { shortName, withManager } from "../../probes/services/systemd.ts";
import { requireSystemd, statesOf, whereUnit } from "../../probes/services/unit-relations.ts";
import { formatAge } from "../../render/time.ts";
import { firstOfEach } from "../../util/lists.ts";
import type { Previous } from "../check.ts";
import { isForTheHostOnly, statusCommand, templateOf, unitId, unitTrouble } from "./failed-units.ts";
import { lasting, type Sighting } from "./lasting.ts";
import { controlCommand } from "./start-command.ts";

interface Services {
  down: (DownService & Sighting)[];
}

/** A service that has been down for this long need not wait for a second sample. */
const GRACE_MS = 5 * 60_000;

const DETAILS: Record<DownCause, string> = {
  stopped: "stopped",
  signal: "ended by a signal",
  exited: "exited",
  skipped: "it was not started at boot",
  "never started": "it is enabled, but was never started",
  "bad unit file": "its unit file has an error",
};

export const section = "services";

export async function collect(
  host: Host,
  previous: Previous<Services>,
  { config }: CollectContext,
): Promise<Services> {
  requireSystemd(host);
  const running = new Set(listServices(host).map(({ name }) => name));
  const before = new Map(previous?.data.down.map((each) => [each.unit, each]));
  const ranBefore = new Set(storedInventory(host).parts.services?.map(({ name }) => name));
  // The enabled services can be judged even where nothing can be stored.
  if (config.waitsFor !== "sample") await recordServices(host).catch(() => {});
  // Nearly all of a vendor's links are to one-shots. The rest count once they were seen to run, as does a Wants=.
  const enabled = bootLinks(host).flatMap(({ unit, origin }) => (origin === "vendor" ? [] : unit));
  const idle = [...new Set([...enabled, ...ranBefore, ...before.keys()])].filter(
    (unit) => unit.endsWith(".service") && isLasting(unit) && !running.has(unit),
  );
  const down = await withManager(host, "system", async (bus) => {
    const states = firstOfEach(await statesOf(bus, idle), ({ id }) => id);
    const judged = states.map((state) =>
      downService(host, bus, state, ranBefore.has(state.id) || before.get(state.id)?.cause === "exited"),
    );
    const found = (await Promise.all(judged))
      .filter((each) => each !== null)
      .filter(({ since, needs }) => since !== null || needs === null || !isForTheHostOnly(host, needs));
    const isExcused = found.length > 0 && (await isDisrupted(host, bus));
    return found.map((each) => {
      const earlier = before.get(each.unit);
      const isSame = earlier?.since === each.since;
      const isOld = each.since !== null && host.now() - each.since > GRACE_MS;
      const mayWait = isExcused && !hasOutlastedUpgrade(host, each.since);
      return { ...each, hasLasted: mayWait ? isSame && earlier.hasLasted : isSame || isOld };
    });
  });
  return { down };
}

export async function confirm(host: Host, { down }: Services): Promise<Services> {
  const stillDown = await whereUnit(
    host,
    lasting(down),
    async (bus, state) => (await downService(host, bus, state, true)) !== null,
  );
  return { down: stillDown };
}

export function alerts({ down }: Services, _: unknown, { now }: ViewContext): Finding[] {
  return lasting(down).map(({ unit, cause, since, needs }) => {
    const age =
      since !== null && since <= now && cause !== "bad unit file" ? ` ${formatAge(since, now)}` : "";
    const canStart = needs === null && cause !== "bad unit file";
    return {
      id: unitId({ unit, user: false }),
      sameAs: unitTrouble({ unit: needs ?? unit, user: false }),
      severity: "warning",
      message: `${shortName(unit)} is not running`,
      detail: needs ? `it needs ${shortName(needs)}, which has failed` : DETAILS[cause] + age,
      next: canStart ? controlCommand("start", unit) : statusCommand({ unit: needs ?? unit, user: false }),
      since,
      family: templateOf(unit)?.concat(" not running"),
    };
  });
}
