import { expect, test } from "vitest";
import { alertsAfterSamples, put, reboot, sample, sh, useLivedInHost, verdict, why } from "./host.ts";

useLivedInHost();

const ID = "missing:after-reboot";

function writeUnit(name, ...settings) {
  const text = `[Service]\n${settings.join("\n")}\n[Install]\nWantedBy=multi-user.target\n`;
  put(`/etc/systemd/system/${name}.service`, text);
}

test("one alert names what a reboot lost, and nothing that went on purpose or has its own alert", () => {
  for (const name of ["shop", "retired", "removed"]) writeUnit(name, "ExecStart=/bin/sleep infinity");
  writeUnit("broken", "ExecStart=/bin/sh -c 'test -e /run/ready && exec sleep infinity'");
  put("/etc/nginx/conf.d/extra.conf", "server { listen 8099; }\n");
  sh(`mkdir -p /etc/sysstatus /srv/uploads /srv/source; echo '{"changes": null}' >/etc/sysstatus/config.jsonc
      touch /run/ready; systemctl daemon-reload
      systemctl start shop removed; systemctl enable --now retired broken
      systemd-run --unit passing sleep infinity
      systemctl reload nginx
      mount --bind /srv/source /srv/uploads`);
  sample(1);
  sh("systemctl disable retired redis-server");
  sample(2);
  sh("rm /etc/systemd/system/removed.service /etc/nginx/conf.d/extra.conf");

  reboot();
  expect(alertsAfterSamples(1).map(({ id }) => id)).not.toContain(ID);
  expect(alertsAfterSamples(1)).toMatchObject([
    { id: "unit:broken.service" },
    { id: ID, message: "/srv/uploads, shop, port 8099 (nginx) did not come back after the reboot" },
  ]);
  expect(why(ID)).toContain("shop: it ran without being enabled");

  sh("mount --bind /srv/source /srv/uploads; sysstatus snooze unit:broken.service 1h");
  expect(verdict().alerts).toMatchObject([
    {
      message: "shop, port 8099 (nginx) did not come back after the reboot",
      next: "systemctl start shop.service",
    },
  ]);
  put("/etc/nginx/conf.d/extra.conf", "server { listen 8099; }\n");
  sh("systemctl start shop; systemctl restart nginx");
  expect(verdict().alerts).toEqual([]);
});
