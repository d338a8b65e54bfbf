import { Absent, describeError, NeedsRoot } from "../../host/errors.ts";
import type { Host } from "../../host/host.ts";
import { type ProcessStatus, readProcess } from "../../host/process-table.ts";
import type { Finding } from "../../model/finding.ts";
import { fullQueues } from "../../probes/services/full-queues.ts";
import { runningServices } from "../../probes/services/running-services.ts";
import { isStopped, stoppedMainProcess } from "../../probes/services/stopped-processes.ts";
import { shortName } from "../../probes/services/systemd.ts";
import { requireSystemd } from "../../probes/services/unit-relations.ts";
import { firstOfEach } from "../../util/lists.ts";
import { shellOperands } from "../../util/shell.ts";
import type { Previous } from "../check.ts";
import { statusCommand } from "./failed-units.ts";
import { lasting, type Sighting, sightings } from "./lasting.ts";

interface Suspect {
  unit: string;
  owner: ProcessStatus;
  /** The port whose queue is full. Without one, the process is stopped. */
  port?: number;
}

interface Frozen {
  services: (Suspect & Sighting)[];
  /** Why the queues could not be judged. */
  failure: string | null;
}

/** Samples can follow each other closely, and a person at a debugger needs a while. */
const DEBUGGER_MS = 10 * 60_000;

export const section = "services";

export async function collect(host: Host, previous: Previous<Frozen>): Promise<Frozen> {
  requireSystemd(host);
  if (host.uid !== 0) throw new NeedsRoot();
  const stopped = [...runningServices(host).keys()].map(async (unit): Promise<Suspect[]> => {
    const owner = await stoppedMainProcess(host, unit);
    return owner ? [{ unit, owner }] : [];
  });
  const suspects = (await Promise.all(stopped)).flat();
  let failure: string | null = null;
  try {
    suspects.push(...(await fullQueues(host)));
  } catch (error) {
    if (!(error instanceof Absent)) failure = `the queues of listening ports: ${describeError(error)}`;
  }
  const isLongAgo = host.now() - (previous?.time ?? 0) > DEBUGGER_MS;
  const known = lasting(previous?.data.services ?? []).map(({ unit }) => unit);
  const isSame = (earlier: Suspect, { unit, owner, port }: Suspect) =>
    earlier.owner.pid === owner.pid &&
    earlier.port === port &&
    (port !== undefined || earlier.owner.cpuTicks === owner.cpuTicks) &&
    (owner.state !== "t" || isLongAgo || known.includes(unit));
  return {
    services: sightings(
      firstOfEach(suspects, ({ unit }) => unit),
      previous?.data.services,
      isSame,
    ),
    failure,
  };
}

export function confirm(host: Host, frozen: Frozen): Frozen {
  const services = frozen.services.filter(({ owner, port }) => {
    const now = readProcess(host.files, owner.pid);
    return now?.startTicks === owner.startTicks && (port !== undefined || isStopped(now));
  });
  return { ...frozen, services };
}

export function unknowns({ failure }: Frozen): string[] {
  return failure ? [failure] : [];
}

export function alerts({ services }: Frozen): Finding[] {
  return lasting(services).map(({ unit, owner, port }) => {
    const common = {
      id: `frozen:${unit}`,
      severity: "warning",
      next: statusCommand({ unit, user: false }),
    } as const;
    const name = shortName(unit);
    if (port !== undefined)
      return {
        ...common,
        message: `${name} is not accepting connections`,
        detail: `the queue of port ${port} is full`,
      };
    const frozen = { ...common, message: `${name} is frozen` };
    if (owner.state === "t") return { ...frozen, detail: "a debugger holds its main process" };
    return {
      ...frozen,
      detail: "a signal has stopped its main process",
      next: `systemctl kill --signal=CONT ${shellOperands(unit)}`,
    };
  });
}
