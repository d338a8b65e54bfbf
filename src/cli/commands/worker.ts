import type { StoreJob } from "../../checks/forecast.ts";
import { BACKGROUND_LIMIT_MS, doJob } from "../../host/background.ts";
import type { RefreshJob } from "../../report/cache/refresh.ts";
import { UsageError } from "../arguments.ts";
import type { Session } from "../session.ts";

async function refreshCache(session: Session, job: RefreshJob): Promise<void> {
  const { refresh } = await import("../../report/cache/refresh.ts");
  const { Collection, sourceNamed } = await import("../../report/collection.ts");
  const host = session.openHost(BACKGROUND_LIMIT_MS, { configSource: job.configSource });
  // Nobody waits for this process, so it can wait for other caches.
  const config = { ...job.config, patience: "all" } as const;
  const collection = new Collection(host, config);
  await refresh(host, await collection.collectorOf(sourceNamed(job.source)), job, collection);
}

async function storeState({ path, content }: StoreJob): Promise<void> {
  (await import("../../host/state-directory.ts")).writeState(path, content);
}

const TASKS: Record<string, (session: Session, operand: string) => Promise<void>> = {
  "system-information": async () => (await import("../../host/system-information.ts")).answerParent(),
  refresh: (session, job) => doJob(job, (input: RefreshJob) => refreshCache(session, input)),
  store: (_, job) => doJob(job, storeState),
  plugin: async (session, path) =>
    (await import("../../plugins/serve.ts")).servePlugin(session.openHost(2 ** 31 - 1), path),
};

/** Does one task for a parent process. */
export async function runTask(session: Session, [name = "", operand = ""]: string[]): Promise<number> {
  const task = Object.hasOwn(TASKS, name) ? TASKS[name] : undefined;
  if (!task) throw new UsageError(`there is no worker task "${name}"`);
  await task(session, operand);
  return 0;
}
