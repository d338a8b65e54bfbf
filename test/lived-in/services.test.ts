import { expect, test } from "vitest";
import {
  addUnit,
  alertsAfterSamples,
  change,
  put,
  RELEASE,
  reboot,
  sample,
  sh,
  useLivedInHost,
  verdict,
} from "./host.ts";

useLivedInHost();

const CLUSTER = `postgresql@${RELEASE === "bookworm" ? 15 : 17}-main`;
const DAEMON = "ExecStart=/bin/sleep infinity";

const summary = (alerts) =>
  Object.fromEntries(alerts.map(({ id, message, detail }) => [id, `${message}: ${detail}`]));
const changes = () => sh("sysstatus changes --since 1h");

test("services and timers that should run alert, and those that rest by design do not", () => {
  addUnit("shop.service", DAEMON);
  addUnit("setup.service", "ExecStart=/bin/true");
  addUnit("next-boot.service", "ExecStart=/bin/true");
  addUnit("rare.socket", "ListenStream=127.0.0.1:7000");
  addUnit("rare.service", DAEMON);
  addUnit("old.service", DAEMON);
  addUnit("new.service", DAEMON, "[Unit]", "Conflicts=old.service");
  addUnit("backup.service", "Type=oneshot", "ExecStart=/bin/true");
  addUnit("backup.timer", "OnCalendar=daily");
  addUnit("once.timer", "OnBootSec=5min", "Unit=backup.service");
  change(
    `systemctl enable --now shop setup rare.socket old; systemctl enable --now new
     systemctl enable rare next-boot backup.timer once.timer
     kill $(systemctl show -p MainPID --value shop)
     systemctl stop redis-server postfix
     su postgres -c "/usr/lib/postgresql/*/bin/pg_ctl stop -D /var/lib/postgresql/*/main"`,
    `systemctl start redis-server postfix ${CLUSTER}`,
  );
  const alerts = alertsAfterSamples();
  expect(summary(alerts)).toEqual({
    "unit:shop.service": expect.stringMatching(/^shop is not running: ended by a signal/),
    "unit:redis-server.service": expect.stringMatching(/^redis-server is not running: stopped/),
    "unit:postfix.service": expect.stringMatching(/^postfix is not running: stopped/),
    [`unit:${CLUSTER}.service`]: expect.stringMatching(/^postgresql@\S+ (is not running|has failed)/),
    "timer:backup.timer": "backup.timer will not fire: it is enabled, but not started",
  });
  expect(sh("sysstatus --only services --pipe --timeout 60s")).toMatch(
    /postgresql +\w+ \((dead|failed)\) @\d+-main/,
  );
  expect(sh("sysstatus why timer:backup.timer --timeout 60s")).toContain(
    "It should start backup.service at *-*-* 00:00:00.",
  );

  for (const { id, next } of alerts) sh(id.includes(CLUSTER) ? `systemctl start ${CLUSTER}` : next);
  expect(verdict().alerts).toEqual([]);
});

test("services that run and do no work alert", () => {
  put(
    "/opt/leaky.py",
    'import time\nheld = []\nwhile True:\n try: held.append(open("/dev/null"))\n except OSError: time.sleep(1)\n',
  );
  put(
    "/opt/cache.py",
    'import time\nheld = [open(f"/var/tmp/table{n}", "w") for n in range(245)]\ntime.sleep(999)\n',
  );
  put(
    "/opt/deaf.py",
    `import socket, time
server = socket.create_server(("127.0.0.1", 7001), backlog=2)
held = [socket.create_connection(("127.0.0.1", 7001)) for _ in range(3)]
time.sleep(999)`,
  );
  for (const name of ["leaky", "cache", "deaf"])
    addUnit(`${name}.service`, `ExecStart=/usr/bin/python3 /opt/${name}.py`, "LimitNOFILE=256");
  addUnit(
    "relay.service",
    "ExecStart=/bin/true",
    "Restart=always",
    "RestartSec=0.5",
    "[Unit]",
    "StartLimitIntervalSec=0",
  );
  change(
    `systemctl start leaky cache deaf relay
     echo "server { listen 81 }" >/etc/nginx/conf.d/new.conf; systemctl reload nginx || true
     systemctl kill -s STOP redis-server
     until [ $(systemctl show -p NRestarts --value relay) -gt 5 ] && ss -ltn | grep -q '^LISTEN *3 '; do sleep 0.2; done`,
    "rm -f /etc/nginx/conf.d/new.conf; systemctl reload nginx; systemctl kill -s CONT redis-server",
  );
  expect(summary(alertsAfterSamples())).toEqual({
    "unit:relay.service": expect.stringMatching(/^relay keeps restarting/),
    "reload:nginx.service": "nginx failed to reload: it still runs its old config",
    "frozen:redis-server.service": "redis-server is frozen: a signal has stopped its main process",
    "frozen:deaf.service": "deaf is not accepting connections: the queue of port 7001 is full",
    "descriptors:leaky.service": "leaky is out of file descriptors: 256 of 256 are open",
  });
  const evidence = sh("sysstatus why --timeout 60s");
  expect(evidence).toContain("/usr/sbin/nginx (ExecReload) exited with code 1");
  expect(evidence).toContain("waits for SIGCONT");
  expect(evidence).toContain("full, with 3 connections");
  expect(evidence).toMatch(/25\d +\/dev\/null/);

  sh(`systemctl stop leaky deaf relay; systemctl kill -s CONT redis-server
      rm /etc/nginx/conf.d/new.conf; systemctl reload nginx`);
  expect(verdict().alerts).toEqual([]);
});

test("two failed restarts count as two, and a service that is down has not recovered", () => {
  addUnit("api.service", "Type=exec", "ExecStartPre=/bin/test -e /run/api", DAEMON, "Restart=always");
  sh(`for _ in 1 2; do
        systemctl restart api || true
        until systemctl is-failed --quiet api; do sleep 0.1; done; systemctl reset-failed api
      done
      touch /run/api; systemctl start api; systemctl stop api; journalctl --sync`);
  sample(1);
  expect(changes()).toContain("api failed 2 times, and was stopped or reset");
});

test("a service that an ordering cycle drops at boot alerts", () => {
  addUnit("egg.service", DAEMON, "[Unit]", "After=hen.service");
  addUnit("hen.service", DAEMON, "[Unit]", "After=egg.service");
  sh("systemctl enable egg hen");
  reboot();
  const alerts = alertsAfterSamples().filter(({ id }) => id.startsWith("unit:"));
  expect(Object.values(summary(alerts))).toEqual([
    expect.stringMatching(/^(egg|hen) is not running: it was not started at boot$/),
  ]);
  expect(sh(`sysstatus why ${alerts[0].id} --timeout 60s`)).toContain("ordering cycle");
});
