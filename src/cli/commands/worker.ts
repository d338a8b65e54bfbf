import { UsageError } from "../arguments.ts";
import type { Session } from "../session.ts";

const TASKS: Record<string, (session: Session) => Promise<void>> = {
  "system-information": async () => (await import("../../host/system-information.ts")).answerParent(),
};

/** Does one task for a parent process. */
export async function runTask(session: Session, name: string): Promise<number> {
  const task = Object.hasOwn(TASKS, name) ? TASKS[name] : undefined;
  if (!task) throw new UsageError(`there is no worker task "${name}"`);
  await task(session);
  return 0;
}
