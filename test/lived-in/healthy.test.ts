import { expect, test } from "vitest";
import { addUnit, alertsAfterSamples, reboot, sh, useLivedInHost, verdict } from "./host.ts";

useLivedInHost();

test("ordinary work and a reboot raise nothing, with every check made", () => {
  addUnit("setup.service", "ExecStart=/bin/true");
  addUnit("rare.socket", "ListenStream=127.0.0.1:7000");
  addUnit("rare.service", "ExecStart=/bin/true");
  sh(`systemctl enable --now setup rare.socket
      systemctl restart nginx postgresql redis-server
      systemctl reload nginx
      logrotate --force /etc/logrotate.conf
      systemctl disable --now redis-server
      echo hello | mail -s hello root`);
  expect(alertsAfterSamples()).toEqual([]);

  reboot();
  expect(alertsAfterSamples(3)).toEqual([]);
  expect(verdict()).toMatchObject({ unchecked: [], needs_root: [] });
});
