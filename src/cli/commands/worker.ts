import { BACKGROUND_LIMIT_MS, doJobs, type Job } from "../../host/background.ts";
import type { HistoryJob } from "../../probes/storage/disk-history.ts";
import type { RefreshJob } from "../../report/cache/refresh.ts";
import { UsageError } from "../arguments.ts";
import type { Session } from "../session.ts";

async function refreshCache(session: Session, job: RefreshJob): Promise<void> {
  const { refresh } = await import("../../report/cache/refresh.ts");
  const { Collection } = await import("../../report/collection.ts");
  const { sourceNamed } = await import("../../report/sources.ts");
  const host = session.openHost(BACKGROUND_LIMIT_MS, { configSource: job.configSource });
  // Nobody waits for this process, so it can wait for other caches.
  const waitsFor = job.config.waitsFor === "sample" ? "sample" : "all";
  const collection = new Collection(host, { ...job.config, waitsFor });
  const collector = await collection.collectorOf(sourceNamed(job.source, job.options));
  const collect: typeof collector.collect = async (...args) => {
    const data = await collector.collect(...args);
    // A cached verdict takes the history's samples here, and `sysstatus sample` ends as soon as that verdict is stored.
    if (waitsFor === "sample")
      await (await import("../../checks/storage/forecast.ts")).storeSamples(host).catch(() => {});
    return data;
  };
  await refresh(host, { ...collector, collect }, job, collection);
}

async function doJob(session: Session, { task, input }: Job): Promise<void> {
  if (task === "refresh") return refreshCache(session, input as RefreshJob);
  const { addToHistory } = await import("../../probes/storage/disk-history.ts");
  await addToHistory(session.openHost(BACKGROUND_LIMIT_MS), input as HistoryJob);
}

const TASKS: Record<string, (session: Session, operands: string[]) => Promise<void>> = {
  "system-information": async () => (await import("../../host/system-information.ts")).answerParent(),
  jobs: (session, files) => doJobs(files, (job) => doJob(session, job)),
  space: async (session) =>
    (await import("../../probes/storage/space/tally.ts")).tallyForParent(
      session.openHost(BACKGROUND_LIMIT_MS),
    ),
  "deleted-files": async (session, [device = ""]) => {
    const { findDeletedForParent } = await import("../../probes/storage/space/deleted-files.ts");
    findDeletedForParent(session.openHost(BACKGROUND_LIMIT_MS), device);
  },
  plugin: async (session, [path = ""]) =>
    (await import("../../plugins/serve.ts")).servePlugin(session.openHost(2 ** 31 - 1), path),
};

/** Does one task for a parent process. */
export async function runTask(session: Session, [name = "", ...operands]: string[]): Promise<number> {
  const task = Object.hasOwn(TASKS, name) ? TASKS[name] : undefined;
  if (!task) throw new UsageError(`there is no worker task "${name}"`);
  await task(session, operands);
  return 0;
}
