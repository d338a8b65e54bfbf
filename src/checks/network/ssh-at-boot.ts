import type { Host } from "../../host/host.ts";
import type { Finding, Wording } from "../../model/finding.ts";
import { type TestResult, testIfChanged } from "../../probes/network/config-test.ts";
import { sshdTest } from "../../probes/network/sshd-test.ts";
import { OFF_SWITCH, readSshdUnits, type SshdUnits } from "../../probes/network/sshd-units.ts";
import { shortName } from "../../probes/services/systemd.ts";
import type { Previous } from "../check.ts";

export const section = "network";

interface SshAtBoot extends SshdUnits {
  test: TestResult | null;
}

export async function collect(host: Host, previous: Previous<SshAtBoot>): Promise<SshAtBoot> {
  const units = await readSshdUnits(host);
  if (units.obstacle || !units.isRunning) return { ...units, test: null };
  return { ...units, test: await testIfChanged(host, sshdTest(host), previous?.data.test) };
}

export function confirm(host: Host, data: SshAtBoot): Promise<SshAtBoot> {
  return collect(host, { time: host.now(), data });
}

function causeOf({ unit, obstacle }: SshdUnits): Omit<Wording, "message"> | null {
  const name = shortName(unit);
  if (obstacle === "switched off") return { detail: `${OFF_SWITCH} exists`, next: `rm ${OFF_SWITCH}` };
  if (obstacle === "masked") return { detail: `${unit} is masked`, next: `systemctl unmask ${name}` };
  return obstacle && { detail: `${unit} is not enabled`, next: `systemctl enable ${name}` };
}

/** `complaint` is what to say of a test that failed. */
export function sshLockout(units: SshdUnits, complaint: string | null): Finding[] {
  const cause = causeOf(units) ?? (complaint && { detail: complaint, next: "sshd -t" });
  const message = "sshd would not start, so you could not log in after a reboot";
  return cause ? [{ id: "lockout:sshd", severity: "critical", message, ...cause }] : [];
}

export const FAILS_ITS_TEST = "its config or its host keys fail sshd's own test";

/** An sshd that is down already has an alert as a service. */
export function alerts(data: SshAtBoot): Finding[] {
  return data.isRunning ? sshLockout(data, data.test?.hasFailed ? FAILS_ITS_TEST : null) : [];
}
