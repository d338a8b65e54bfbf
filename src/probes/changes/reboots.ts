import type { Host } from "../../host/host.ts";
import type { Change } from "../../model/change.ts";
import { type Boot, RECORD_SLACK_MS, recordedBoots } from "../machine/boots.ts";
import { bootTime, kernelRelease } from "../machine/system.ts";

function rebootChange({ time, kernel, followsCleanEnd }: Boot, before: Boot | undefined): Change {
  const action = followsCleanEnd === null ? undefined : followsCleanEnd ? "clean" : "unclean";
  const how = {
    clean: "rebooted cleanly",
    unclean: "rebooted with no shutdown on record",
    unknown: "booted",
  };
  const isNewKernel = before?.kernel && before.kernel !== kernel;
  const into = isNewKernel ? `, from kernel ${before.kernel} to ${kernel}` : `, into kernel ${kernel}`;
  const message = `the host ${how[action ?? "unknown"]}${kernel ? into : ""}`;
  return {
    kind: "reboot",
    time,
    subject: kernel ?? "",
    message,
    action,
    replaces: before?.kernel ?? undefined,
  };
}

/** Newest first. It leaves the journal alone, which is too slow for a login. */
export async function rebootChanges(host: Host, since: number, hasRecords: boolean): Promise<Change[]> {
  const boots = hasRecords ? await recordedBoots(host, since) : [];
  const booted = bootTime(host);
  if (booted !== null && booted >= since && (boots[0]?.time ?? 0) < booted - RECORD_SLACK_MS)
    boots.unshift({ time: booted, kernel: kernelRelease(host), followsCleanEnd: null });
  return boots.map((boot, index) => rebootChange(boot, boots[index + 1])).filter(({ time }) => time >= since);
}
