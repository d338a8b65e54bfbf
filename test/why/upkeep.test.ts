// The certificates are real, and the other inputs invented.

import { describe, expect, test } from "vitest";
import { startSystemd } from "../support/bus.ts";
import { makeCertificate } from "../support/certificates.ts";
import { withKernelLog } from "../support/kernel-log.ts";
import { NOW } from "../support/machine.ts";
import { explained } from "../support/why.ts";

const textOf = async (machine, id) => (await explained(machine.host(), id)).text;
const inHours = (hours) => ["t", BigInt(NOW + hours * 3_600_000) * 1000n];

describe("a certificate", () => {
  const PATH = "/etc/letsencrypt/live/shop/cert.pem";
  const DEBIAN_JOB =
    "0 */12 * * * root test -x /usr/bin/certbot -a \\! -d /run/systemd/system && certbot -q renew\n";

  async function renewalOf(files, units) {
    const machine = withKernelLog([], files).tools("tail");
    machine.write({ [PATH]: makeCertificate(machine, "shop.example", -85, 5).pem });
    if (units) await startSystemd(machine.directories("/run/systemd/system"), units);
    return textOf(machine, `certificate:${machine.path(PATH)}`);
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

test("updates are listed with their versions, security first", async () => {
  const machine = withKernelLog([], { "/var/lib/dpkg/status": "" }).program(
    "apt-get",
    `echo 'Inst bash [5.1] (5.2 Debian:12/stable [amd64])'
     echo 'Inst openssl [3.0.1] (3.0.2 Debian-Security:12/stable-security [amd64])'`,
  );
  expect(await textOf(machine, "updates:pending")).toEqual([
    "openssl 3.0.1 to 3.0.2 (security)",
    "bash 5.1 to 5.2",
  ]);
  expect(await textOf(machine, "updates:security")).toEqual(["openssl 3.0.1 to 3.0.2"]);
});

test("an interrupted dpkg has the packages and its last line", async () => {
  const machine = withKernelLog([], { "/var/log/dpkg.log": "status half-configured nginx\n" })
    .tools("tail")
    .program("dpkg-query", "printf 'bash installed\\nnginx half-configured\\nold config-files\\n'");
  expect(await textOf(machine, "packages:unfinished")).toEqual([
    "half-configured  nginx",
    "From the end of /var/log/dpkg.log:",
    "status half-configured nginx",
  ]);
});

test.each([
  ["", true],
  ["DAYS='0'", true],
  ["DAYS='1'", false],
])("old lists say whether apt is set to fetch them (%s)", async (answer, isOff) => {
  const text = await textOf(withKernelLog([]).program("apt-config", `echo "${answer}"`), "packages:lists");
  expect(text[0].includes("Update-Package-Lists is off")).toBe(isOff);
});

test("a release has the source of its date, and the releases that are out", async () => {
  const machine = withKernelLog([], {
    "/etc/os-release": "ID=debian\nVERSION_CODENAME=bullseye\n",
    "/usr/share/distro-info/debian.csv": `version,codename,series,created,release,eol,eol-lts
11,Bullseye,bullseye,2019-07-06,2021-08-14,2024-08-14,2026-08-31
12,Bookworm,bookworm,2021-08-14,2023-06-10\n14,Forky,forky,2025-08-09\n`,
  });
  expect(await textOf(machine, "release:support")).toEqual([
    "The date of 2026-08-31 comes from /usr/share/distro-info.",
    "Released since:",
    "2023-06-10  12 (Bookworm)",
  ]);
});

test("a reboot has the running kernel, and every package that asked", async () => {
  const machine = withKernelLog([], {
    "/run/reboot-required": "",
    "/run/reboot-required.pkgs": "a\nb\nc\nd\n",
  });
  const text = await textOf(machine, "reboot:required");
  expect(text[0]).toMatch(/^Kernel 6.1.0-28-amd64 has been running since Fri 3 Jul/);
  expect(text.slice(2)).toEqual(["a", "b", "c", "d"]);
});

test("each service has the old libraries that it runs", async () => {
  const machine = withKernelLog([], {
    "/proc/9/cgroup": "0::/system.slice/nginx.service\n",
    "/proc/9/maps":
      "1-2 r-xp 0 08:01 5 /usr/lib/libssl.so.3 (deleted)\n3-4 r-xp 0 08:01 6 /usr/lib/libc.so.6\n",
  }).tools("grep");
  expect(await textOf(machine, "libraries:services")).toEqual(["nginx.service runs the old libssl.so.3"]);
});
