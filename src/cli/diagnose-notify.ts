import type { Config } from "../config/config.ts";
import { describeError } from "../host/errors.ts";
import type { Host } from "../host/host.ts";
import { type Diagnosis, ok, warning } from "../install/doctor/diagnosis.ts";
import { type NotifyRecord, readNotifyRecord } from "../probes/services/notify-record.ts";
import { counted } from "../render/units.ts";

const TRIAL = "sysstatus sample --test-notify";

function diagnoseRecord({ serial, failures, reason, undelivered }: NotifyRecord): Diagnosis {
  if (serial === 0)
    return warning(
      "notify is set, but no sample of this user's has used it yet",
      'wait for the timer that "sudo sysstatus install" adds, and ask doctor as root',
    );
  if (failures === 0) return ok(`notify has nothing left to deliver; try it with "${TRIAL}"`);
  const waiting = counted(undelivered.length, "change");
  return warning(`notify has failed ${counted(failures, "time")} to deliver ${waiting}: ${reason}`, TRIAL);
}

export function diagnoseNotify(host: Host, { notify }: Config): Diagnosis[] {
  if (!notify) return [];
  const refusal = host.configRefusal();
  if (refusal) return [warning(`notify is ${refusal}`, "let only root change the config")];
  try {
    return [diagnoseRecord(readNotifyRecord(host))];
  } catch (error) {
    return [warning(`notify cannot work: ${describeError(error)}`, "upgrade sysstatus, or delete that file")];
  }
}
