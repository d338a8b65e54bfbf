import { describeError } from "../../host/errors.ts";
import { type Host, isSystemdRunning } from "../../host/host.ts";
import { type ConfigTest, testIfChanged } from "../../probes/network/config-test.ts";
import { sshdTest } from "../../probes/network/sshd-test.ts";
import { readSshdUnits } from "../../probes/network/sshd-units.ts";
import { sudoersTest } from "../../probes/network/sudoers-test.ts";
import { FAILS_ITS_TEST, sshLockout } from "../network/ssh-at-boot.ts";
import { alerts as sudoersAlerts } from "../network/sudoers.ts";
import type { RebootContext, RebootPart } from "../reboot-part.ts";

/** Only the admin who typed the command gets the program's own words, which may quote the config. */
async function complaintOf(host: Host, test: ConfigTest, context: RebootContext, inPublic: string) {
  if (context.mayRunTests) return test.run();
  return (await testIfChanged(host, test)).hasFailed ? inPublic : null;
}

export const sshAtReboot: RebootPart = async (host, context) => {
  if (!isSystemdRunning(host) && host.findProgram("sshd"))
    return { findings: [], unchecked: ["whether sshd would start, since systemd is not running"] };
  const units = await readSshdUnits(host);
  const findings = sshLockout(units, null);
  if (host.uid !== 0) return { findings, needsRoot: ["sshd's config"] };
  try {
    return { findings: sshLockout(units, await complaintOf(host, sshdTest(host), context, FAILS_ITS_TEST)) };
  } catch (error) {
    return { findings, unchecked: [`sshd's config (${describeError(error)})`] };
  }
};

export const sudoersAtReboot: RebootPart = async (host, context) => {
  const detail = await complaintOf(host, sudoersTest(host), context, "visudo rejects it");
  return { findings: sudoersAlerts({ hasFailed: detail !== null }).map((alert) => ({ ...alert, detail })) };
};
