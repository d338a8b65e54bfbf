import { NeedsRoot } from "../../host/errors.ts";
import type { Host } from "../../host/host.ts";
import type { Finding } from "../../model/finding.ts";
import type { ViewContext } from "../../model/source.ts";
import { uptimeSeconds } from "../../probes/machine/system.ts";
import { type Effort, type Job, readEffort, readJob } from "../../probes/services/jobs.ts";
import { shortName, unitsInState, withManager } from "../../probes/services/systemd.ts";
import { requireSystemd, whereUnit } from "../../probes/services/unit-relations.ts";
import { DAY_MS, formatRoughDuration } from "../../render/time.ts";
import type { Previous } from "../check.ts";
import { statusCommand } from "./failed-units.ts";
import { lasting, type Sighting, sightings } from "./lasting.ts";

type LongJob = Job & Effort & Sighting;

const PERIODS = 3;
/** A job that does less than both of these only polls or keeps a connection alive. */
const WORKING_SHARE_OF_CPU = 0.001;
const WORKING_BYTES_PER_SECOND = 1000;

export const section = "services";

function isOverdue(host: Host, { since, periodMs }: Job): boolean {
  // A clock that was set forward makes a job look older than the boot.
  const uptimeMs = (uptimeSeconds(host) ?? Infinity) * 1000;
  return Math.min(host.now() - since, uptimeMs) > Math.max(DAY_MS, PERIODS * periodMs);
}

export async function collect(host: Host, previous: Previous<LongJob[]>): Promise<LongJob[]> {
  requireSystemd(host);
  if (host.uid !== 0) throw new NeedsRoot();
  const found = await withManager(host, "system", async (bus) => {
    const judged = (await unitsInState(bus, "activating")).map(async (state) => {
      const job = await readJob(bus, state);
      return job && isOverdue(host, job) ? [{ ...job, ...(await readEffort(host, bus, state)) }] : [];
    });
    return (await Promise.all(judged)).flat();
  });
  const elapsedMs = host.now() - (previous?.time ?? 0);
  const isIdle = (earlier: Job & Effort, job: Job & Effort) =>
    earlier.since === job.since &&
    job.cpuMs - earlier.cpuMs <= elapsedMs * WORKING_SHARE_OF_CPU &&
    job.bytes - earlier.bytes <= (elapsedMs / 1000) * WORKING_BYTES_PER_SECOND;
  return sightings(found, previous?.data, isIdle);
}

export function confirm(host: Host, jobs: LongJob[]): Promise<LongJob[]> {
  return whereUnit(
    host,
    lasting(jobs),
    async (bus, state, { since }) => (await readJob(bus, state))?.since === since,
  );
}

export function alerts(jobs: LongJob[], _: unknown, { now }: ViewContext): Finding[] {
  return lasting(jobs).map(({ unit, since }) => ({
    id: `job:${unit}`,
    sameAs: `frozen:${unit}`,
    severity: "warning",
    message: `the job ${shortName(unit)} hangs`,
    detail: `it has run for ${formatRoughDuration((now - since) / 1000)}, and holds up its timer`,
    next: statusCommand({ unit, user: false }),
    since,
  }));
}
