import { expect, test } from "vitest";
import { put, reboot, sample, sh, useLivedInHost } from "./host.ts";

useLivedInHost();

/** What `work` adds to root's list of changes. */
function changesBy(work) {
  const list = () => JSON.parse(sh("sysstatus changes --since 1h --json"));
  const earlier = new Set(list().events.map((event) => JSON.stringify(event)));
  work();
  sample();
  const { events, incomplete } = list();
  // The disk is that of the machine that runs the tests.
  const added = events.filter((event) => !earlier.has(JSON.stringify(event)) && event.kind !== "disk");
  return { events: added, incomplete };
}

/** An invented package, which enables its timer as Debian's do. */
function buildPackage(version) {
  const root = `/root/tidy-${version}`;
  put(
    `${root}/DEBIAN/control`,
    `Package: tidy\nVersion: ${version}\nArchitecture: all\nMaintainer: none\nDescription: test\n`,
  );
  sh(`cd ${root}; mkdir -p etc usr/lib/systemd/system
      echo version=${version} >etc/tidy.conf; echo /etc/tidy.conf >DEBIAN/conffiles
      printf '#!/bin/sh\\nsystemctl enable tidy.timer\\n' >DEBIAN/postinst; chmod 755 DEBIAN/postinst
      printf '[Service]\\nExecStart=/bin/true\\n' >usr/lib/systemd/system/tidy.service
      printf '[Timer]\\nOnCalendar=yearly\\n[Install]\\nWantedBy=timers.target\\n' >usr/lib/systemd/system/tidy.timer
      dpkg-deb -Znone --build . ${root}.deb`);
  return `${root}.deb`;
}

test("a week of ordinary work lists that work and nothing else", () => {
  const [first, second] = [buildPackage(1), buildPackage(2)];
  const { events, incomplete } = changesBy(() => {
    sh(`dpkg --install ${first}; systemctl restart nginx postgresql; systemctl stop redis-server`);
    sample(1);
    sh(`systemctl start redis-server; dpkg --install ${second}; dpkg --install ${second}
        logrotate --force /etc/logrotate.conf`);
    sample(1);
    reboot();
  });
  expect(events.filter(({ kind }) => kind !== "reboot").map(({ message }) => message)).toEqual([
    "tidy 1 was installed",
    "tidy was upgraded from 1 to 2",
    "tidy 2 was reinstalled",
  ]);
  expect(incomplete).toBeUndefined();
});

test("changes of units, ports and addresses and a surge of errors are listed, behind another's flood", () => {
  put(
    "/etc/systemd/system/noisy.service",
    "[Service]\nExecStart=/bin/sh -c 'seq 80; exec sleep 999'\nSyslogLevel=err\n[Install]\nWantedBy=multi-user.target\n",
  );
  const { events } = changesBy(() => {
    sh(`systemctl disable --now redis-server; systemctl enable --now noisy
        ip address add 192.0.2.77/32 dev lo
        systemd-run --wait --uid=daemon -p SyslogLevel=err seq 3000; journalctl --sync`);
  });
  expect(events.map(({ message }) => message.replace(" (perhaps earlier)", "")).sort()).toEqual([
    "lo's address 192.0.2.77/32 is new",
    "noisy logged 80 errors, far more than usual",
    "noisy was added and enabled",
    "port 6379 has closed (redis-server)",
    "redis-server was disabled",
  ]);
});
