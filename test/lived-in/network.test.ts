import { expect, test } from "vitest";
import { alertsAfterSamples, change, sh, useLivedInHost, verdict } from "./host.ts";

useLivedInHost();

const FILE = "/etc/nginx/shop.pem";
const issue = (daysAgo) => `faketime '${daysAgo} days ago' openssl req -x509 -newkey ec -nodes -days 90 \
  -pkeyopt ec_paramgen_curve:P-256 -subj /CN=shop.example -keyout ${FILE}.key -out ${FILE} 2>/dev/null`;
/** A reload returns before the old workers have gone. */
const RELOAD = `old=$(pgrep -n nginx); nginx -s reload; timeout 20 tail --pid=$old -s 0.1 -f /dev/null`;

test("a certificate expires, is renewed, and is served only after a reload", () => {
  change(
    `${issue(100)}
     echo 'server { listen 443 ssl; ssl_certificate ${FILE}; ssl_certificate_key ${FILE}.key; }' >/etc/nginx/conf.d/shop.conf
     ${RELOAD}`,
    "rm /etc/nginx/conf.d/shop.conf; systemctl reload nginx",
  );
  expect(alertsAfterSamples(1)).toMatchObject([{ id: `certificate:${FILE}`, severity: "critical" }]);
  sh(issue(1));
  expect(alertsAfterSamples(1)).toMatchObject([{ id: `certificate:nginx:${FILE}`, severity: "critical" }]);
  expect(sh("sysstatus why certificate --timeout 60s")).toContain("nginx now presents another");
  sh(RELOAD);
  expect(verdict().alerts).toEqual([]);
});

test("root follows no link that a user made", () => {
  change(
    `ln -s /etc/hostname /etc/nginx/conf.d/link.conf; chown -h www-data /etc/nginx/conf.d/link.conf`,
    "rm /etc/nginx/conf.d/link.conf",
  );
  expect(alertsAfterSamples(1)).toEqual([]);
  expect(JSON.stringify(verdict())).toContain("link.conf: a link on the way belongs to user 33");
});

test("a resolv.conf that leads nowhere matters once there is a network", () => {
  change(
    "mv /etc/resolv.conf /etc/resolv.kept; ln -s /run/nowhere /etc/resolv.conf",
    "mv /etc/resolv.kept /etc/resolv.conf; ip link delete near",
  );
  expect(alertsAfterSamples()).toEqual([]);
  sh(`ip link add near type veth peer name far; ip link set near up; ip link set far up
      ip address add 192.0.2.5/24 dev near; ip route add default via 192.0.2.1`);
  expect(alertsAfterSamples()).toMatchObject([{ id: "resolver:dns" }]);
});
