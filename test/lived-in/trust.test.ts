import { expect, test } from "vitest";
import { attempt, change, put, sample, sh, useLivedInHost, verdict } from "./host.ts";

const DROP_IN = "/etc/sysstatus/conf.d/trust.jsonc";
const TIMELINE = "/var/lib/sysstatus-public/changes.json";
const UNIT = "/etc/systemd/system/sysstatus-sample.service";
const isPublished = () => sh(`if [ -e ${TIMELINE} ]; then echo yes; fi`).trim() === "yes";

useLivedInHost();

function configure(config) {
  change("mkdir -p /etc/sysstatus/conf.d", `rm ${DROP_IN}`);
  put(DROP_IN, config);
}

test("a user who kills their own manager alarms nobody", () => {
  change(
    `useradd -u 1500 tess; systemctl start user@1500
     runuser -u tess -- kill -KILL "$(systemctl show -p MainPID --value user@1500)"
     until systemctl -q is-failed user@1500; do sleep 0.1; done`,
    "systemctl reset-failed; userdel tess",
  );
  expect(verdict().alerts).toEqual([]);
});

test("on a read-only disk nothing is new again, and an end is told", () => {
  configure({ notify: "cat >>/run/told" });
  sh("systemd-run --wait -u alpha false || true");
  sample(1);
  sh("mount --bind -o ro /var/lib/sysstatus /var/lib/sysstatus");
  sample(1);
  // Nothing clears in the first minutes of a boot.
  sh(`echo 9999 9999 >/run/uptime; mount --bind /run/uptime /proc/uptime; systemctl reset-failed alpha`);
  sample(1);
  sh("umount /var/lib/sysstatus");
  sample(1);
  sh("umount /proc/uptime");
  expect(sh("cat /run/told").match(/^\w+(?=.*: alpha has failed)/gm)).toEqual(["New", "Cleared"]);
});

test("only the machine's own config, and only while it is valid, decides what is published", () => {
  sh(`echo '{"changes": null}' >/root/other.jsonc; sysstatus sample -c /root/other.jsonc`);
  expect(isPublished()).toBe(true);
  configure({ changes: null });
  sample(1);
  expect(isPublished()).toBe(false);
  put(DROP_IN, '{"changes": null');
  expect([attempt("sysstatus sample; echo $?").stdout.trim(), isPublished()]).toEqual(["2", false]);
});

test("a unit that an earlier release wrote loses its idle priority", () => {
  change(
    `systemctl cat sysstatus-sample.service >/root/unit
     { cat /root/unit; printf 'Nice=19\\nCPUSchedulingPolicy=idle\\nIOSchedulingClass=idle\\n'; } >${UNIT}
     systemctl daemon-reload`,
    `cp /root/unit ${UNIT}; systemctl daemon-reload`,
  );
  const policy = () => sh("systemctl show -p CPUSchedulingPolicy --value sysstatus-sample.service").trim();
  expect(policy()).toBe("5");
  sample(1);
  expect(policy()).toBe("0");
});
