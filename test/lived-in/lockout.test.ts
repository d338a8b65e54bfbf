import { expect, test } from "vitest";
import { alertsAfterSamples, put, reboot, sh, useLivedInHost, verdict, why } from "./host.ts";

useLivedInHost();

const LOCAL = "/etc/ssh/sshd_config.d/local.conf";
const lockouts = (alerts) => alerts.filter(({ id }) => id.startsWith("lockout:"));
const LISTENERS = "ss -Hltn sport = :22";

/** The test host counts as booted once sshd runs, so a unit notes what the boot left, and then starts sshd. */
function listenersAfterReboot() {
  put(
    "/etc/systemd/system/witness.service",
    `[Unit]
After=multi-user.target
[Service]
Type=oneshot
ExecStart=/bin/sh -c '${LISTENERS} >/run/listeners; rm -f ${LOCAL}; systemctl reset-failed; systemctl restart ssh'
[Install]
WantedBy=multi-user.target
`,
  );
  sh("systemctl enable witness");
  reboot();
  return sh("cat /run/listeners");
}

test("a bad line in sshd's config and in sudoers is an alert until it is mended", () => {
  sh(`echo 'PermitRootLogn no' >${LOCAL}; echo 'www-data secret words' >/etc/sudoers.d/web`);
  const alerts = alertsAfterSamples(1);
  expect(alerts.map(({ id }) => id).sort()).toEqual(["lockout:sshd", "lockout:sudoers"]);
  expect(JSON.stringify(alerts)).not.toMatch(/PermitRootLogn|secret/);
  expect(why("lockout:sshd")).toContain("line 1: Bad configuration option: PermitRootLogn");
  expect(why("lockout:sudoers")).toContain("/etc/sudoers.d/web:1");
  // visudo -c objects to this file's mode, but sudo does not.
  sh(`rm ${LOCAL}; echo 'www-data ALL=(ALL) /bin/true' >/etc/sudoers.d/web; chmod 644 /etc/sudoers.d/web`);
  expect(verdict().alerts).toEqual([]);
});

test("a socket stands in for the service, and without either sshd does not come back", () => {
  sh("systemctl disable --now ssh; systemctl enable --now ssh.socket");
  expect(lockouts(alertsAfterSamples(1))).toEqual([]);
  sh("systemctl disable ssh.socket");
  expect(lockouts(alertsAfterSamples(1))).toMatchObject([
    { next: expect.stringMatching(/enable ssh.socket$/) },
  ]);
  expect(sh(LISTENERS)).toContain(":22");
  expect(listenersAfterReboot()).toBe("");
});

test("nor does it with a config that fails its test", () => {
  // systemd 257 can lose track of a running service that gains an alias, so it is stopped first.
  sh(
    `systemctl disable --now ssh.socket ssh; systemctl enable --now ssh; echo 'PermitRootLogn no' >${LOCAL}`,
  );
  expect(lockouts(alertsAfterSamples(1))).toMatchObject([{ id: "lockout:sshd" }]);
  expect(sh(LISTENERS)).toContain(":22");
  expect(listenersAfterReboot()).toBe("");
});
