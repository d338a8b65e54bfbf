import type { Host } from "../host/host.ts";
import type { Verdict } from "../model/finding.ts";
import { isOutgrownBy, type Snooze, withSnoozes } from "../model/snooze.ts";
import { changeSnoozes, runningSnoozes } from "../probes/snoozes.ts";

export function applySnoozes(host: Host, verdict: Verdict): Verdict {
  const { own, roots } = runningSnoozes(host);
  return withSnoozes(verdict, [...own, ...roots]);
}

/** Ends the snooze of an alert that has grown more severe, so that it stays in sight when it eases again. */
export async function endOutgrownSnoozes(host: Host, { alerts }: Verdict): Promise<void> {
  const isOutgrown = (snooze: Snooze) => alerts.some((alert) => isOutgrownBy(snooze, alert));
  if (runningSnoozes(host).own.some(isOutgrown))
    await changeSnoozes(host, (snoozes) => snoozes.filter((snooze) => !isOutgrown(snooze)));
}
