// The certificates are real, and the other inputs invented.

import { describe, expect, test } from "vitest";
import { startSystemd } from "../../support/bus.ts";
import { makeCertificate } from "../../support/certificates.ts";
import { withKernelLog } from "../../support/kernel-log.ts";
import { NOW } from "../../support/machine.ts";
import { explainedText } from "../../support/why.ts";

const inHours = (hours) => ["t", BigInt(NOW + hours * 3_600_000) * 1000n];

describe("a certificate", () => {
  const PATH = "/etc/letsencrypt/live/shop/cert.pem";
  const DEBIAN_JOB =
    "0 */12 * * * root test -x /usr/bin/certbot -a \\! -d /run/systemd/system && certbot -q renew\n";

  async function renewalOf(files, units) {
    const machine = withKernelLog([], files).tools("tail");
    machine.write({ [PATH]: makeCertificate(machine, "shop.example", -85, 5).pem });
    if (units) await startSystemd(machine.directories("/run/systemd/system"), units);
    return explainedText(machine, `certificate:${machine.path(PATH)}`);
  }

  test("has its dates, its timer, how the renewal ended and certbot's error", async () => {
    const timer = { LastTriggerUSec: inHours(-2), NextElapseUSecRealtime: inHours(10) };
    const service = {
      Result: ["s", "exit-code"],
      ExecMainStatus: ["i", 1],
      ExecMainExitTimestamp: inHours(-2),
    };
    const log =
      "2026-07-15 16:00:01,5:DEBUG:acme:x\n2026-07-15 16:00:02,7:ERROR:certbot._internal.renewal:Failed to renew\n";
    expect(
      await renewalOf(
        { "/etc/cron.d/certbot": DEBIAN_JOB, "/var/log/letsencrypt/letsencrypt.log": log },
        {
          "certbot.timer": { active: "active", properties: timer },
          "certbot.service": { properties: service },
        },
      ),
    ).toEqual([
      "It is valid from Tue 21 Apr 18:00 to Mon 20 Jul 18:00.",
      "It is self-signed.",
      "It covers shop.example.",
      "certbot.timer is running. It last fired on Wed 15 Jul 16:00, and is next due on Thu 16 Jul 04:00.",
      "certbot.service last exited with code 1 on Wed 15 Jul 16:00.",
      "The journal has no lines of it.",
      expect.stringContaining("certbot's last run"),
      "2026-07-15 16:00:02 Failed to renew",
    ]);
  });

  test("has a timer that is disabled, for which Debian's cron job does not stand in", async () => {
    const files = { "/etc/cron.d/certbot": DEBIAN_JOB, "/lib/systemd/system/certbot.timer": "" };
    expect((await renewalOf(files, {})).slice(3)).toEqual(["certbot.timer is not running."]);
  });

  test("has its cron job, without the command, and the lack of a daemon for it", async () => {
    const table = "# 1 1 * * * certbot renew\n7 3 * * * TOKEN=secret acme.sh --cron\n";
    const files = { "/var/spool/cron/crontabs/root": table, "/proc/1/stat": "1 (init) S 0" };
    expect((await renewalOf(files)).slice(3)).toEqual([
      "/var/spool/cron/crontabs/root has a cron job for it: 7 3 * * *.",
      "No cron daemon is running.",
    ]);
  });

  test("says when nothing renews it", async () => {
    expect((await renewalOf({})).at(-1)).toMatch(/^No timer or cron job/);
  });
});
