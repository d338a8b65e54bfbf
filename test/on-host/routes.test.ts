import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { addUser, attempt, banners, CONFIG, plain, put, reset, sh } from "./host.ts";

const PAM = "/etc/pam.d/sshd";
const MOTD_FILE = "/run/motd.d/50-sysstatus.motd";
const PUBLISHED = "/var/lib/sysstatus-public/alerts.json";
const ROOTS_CONFIG = "/root/.config/sysstatus/config.jsonc";

const login = () => plain(sh("echo exit | ssh -tt pi@127.0.0.1 2>/dev/null"));
const exists = (file) => attempt(`test -e ${file}`).code === 0;

function restore() {
  sh(`cp /root/sshd.pam ${PAM}`);
  reset();
}

beforeAll(() => {
  addUser("pi");
  sh(`cp ${PAM} /root/sshd.pam`);
});
beforeEach(() => {
  restore();
  put(CONFIG, { layout: ["general_info"] });
});
afterAll(restore);

test("with noupdate the hook gives way to the other routes, and each login has one banner", () => {
  sh("sysstatus install --no-timer");
  expect(banners(login())).toBe(1);
  sh(`sed -i '/motd.dynamic$/s/$/ noupdate/' ${PAM}`);
  expect(attempt("sysstatus doctor")).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("has noupdate"),
  });
  expect(sh("sysstatus install --no-timer")).toContain("from /etc/profile.d/sysstatus.sh");
  expect(banners(login())).toBe(1);

  sh("sysstatus install --no-timer --refresh 1h");
  const screen = login();
  expect([banners(screen), screen]).toEqual([1, expect.stringMatching(/^As of \w+ \d+ /m)]);
  expect(sh("sysstatus doctor")).toMatch(/50-sysstatus\.motd is \d+ s old.*printed once/s);

  sh(`cp /root/sshd.pam ${PAM}; sysstatus install --no-timer --refresh 1h`);
  expect([banners(login()), exists(MOTD_FILE)]).toEqual([1, false]);
});

test("the file is renewed, labelled, and gone when the timer stops", async () => {
  sh(`sed -i '/motd.dynamic$/d' ${PAM}; sysstatus install --no-timer --refresh 1s`);
  const first = sh(`cat ${MOTD_FILE}`);
  await expect.poll(() => sh(`cat ${MOTD_FILE}`)).not.toBe(first);
  sh("systemctl stop sysstatus.timer");
  await expect.poll(() => exists(MOTD_FILE)).toBe(false);
  sh("systemctl start sysstatus.service");
  const screen = login();
  expect([banners(screen), screen.includes("As of")]).toEqual([1, false]);
  expect(attempt("sysstatus doctor").stdout).toContain("sysstatus.timer is stopped");

  // No SELinux runs here, so a made-up root says that one does.
  put("/usr/sbin/restorecon", '#!/bin/sh\nls "$2" >/tmp/labelled\n', "755");
  const labelled =
    sh(`root=$(mktemp -d); mkdir -p $root/sys/fs/selinux $root/proc; touch $root/sys/fs/selinux/enforce
    cp /proc/uptime $root/proc; SYSSTATUS_ROOT=$root sh /var/lib/sysstatus-login/banner.sh --refresh 1 $root/d/motd
    rm -r /usr/sbin/restorecon $root; cat /tmp/labelled`);
  expect(labelled).toMatch(/\/d\/motd\n$/);
  sh("sysstatus uninstall");
  expect([banners(login()), exists("/var/lib/sysstatus-login")]).toEqual([0, false]);
});

test("without pam_motd, --refresh is refused and a user's banner has root's alerts", () => {
  sh(`sed -i /pam_motd/d ${PAM}`);
  expect(attempt("sysstatus install --refresh 1m").stderr).toContain("no login would show");
  const layout = ["alerts", "general_info"];
  const checks = { vault: { run: "echo sealed; echo secret; exit 2" }, noise: { run: "exit 2" } };
  put(CONFIG, { layout });
  put(ROOTS_CONFIG, { layout, checks, alerts: { ignore: ["check:noise"] } });
  sh("sysstatus install --no-timer; sysstatus sample");
  const screen = login();
  expect([banners(screen), screen]).toEqual([1, expect.stringMatching(/vault.*root's sample/s)]);
  expect(screen).not.toMatch(/noise|without root:.*old libraries/);
  expect(sh(`cat ${PUBLISHED}`)).not.toContain("secret");
  expect(sh("sysstatus doctor")).toContain("include the alerts of root's last sample");
  sh("echo {} >/root/other.jsonc; sysstatus sample -c /root/other.jsonc");
  expect(attempt("su - pi -c 'sysstatus why vault'").stdout).toMatch(
    /sudo.*the evidence.*sudo sysstatus why/s,
  );
  sh("sysstatus snooze check:vault");
  expect(login()).not.toContain("vault");
  sh("sysstatus unsnooze check:vault; sysstatus uninstall");
  expect(exists(PUBLISHED)).toBe(false);
});
