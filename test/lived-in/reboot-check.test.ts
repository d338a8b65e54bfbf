// The check's prediction against a real reboot. The tests follow one host through it, so they share one set-up.

import { beforeAll, expect, test } from "vitest";
import { addUser } from "../on-host/host.ts";
import { attempt, put, reboot, sample, sh, useLivedInHost, verdict } from "./host.ts";

useLivedInHost();

function check(prefix = "") {
  const { code, stdout } = attempt(`${prefix} sysstatus reboot-check --json --timeout 60s`);
  const { findings, unchecked } = JSON.parse(stdout);
  return { code, findings, unchecked, ids: findings.map(({ id }) => id).sort() };
}

/** What is there, by the system's own tools. */
function look() {
  return sh(String.raw`
    systemctl list-units --plain --no-legend --type=service,timer,socket --state=active | awk '{print $1}' | grep -v '^user\|^run-'
    ss -Hltn | awk '{sub(/.*:/, "", $4); print "port:" $4 "/tcp"}'
    findmnt -rno TARGET | grep ^/srv | sed s/^/mount:/
    ip -o -4 address | awk '{sub(/\/.*/, "", $4); print "address:" $4}'
    ip route show default | awk '{print "route:" $3}'`)
    .trim()
    .split("\n");
}

const SLEEP = "[Service]\nExecStart=/bin/sleep infinity\n";
const WANTED = "[Install]\nWantedBy=multi-user.target\n";
const TIMER = "[Timer]\nOnCalendar=yearly\nUnit=t-job.service\n[Install]\nWantedBy=timers.target\n";
const serve = (port) => `/usr/bin/python3 -m http.server ${port}`;
const UNITS = {
  "t-enabled.service": `[Unit]\nWants=t-wanted.service\n${SLEEP}${WANTED}`,
  "t-wanted.service": SLEEP + WANTED,
  "t-on-demand.service": SLEEP,
  "t-on-demand.socket": "[Socket]\nListenStream=7001\n[Install]\nWantedBy=sockets.target\n",
  "t-idle.socket": "[Socket]\nListenStream=/run/t.sock\n[Install]\nWantedBy=sockets.target\n",
  "t-idle.service": SLEEP,
  "t-server.service": `[Service]\nExecStart=${serve(7002)}\n${WANTED}`,
  "t-disabled.service": SLEEP + WANTED,
  "t-static.service": SLEEP,
  "t-runtime.service": SLEEP + WANTED,
  "t-unlinked.service": SLEEP + WANTED,
  "t-removed.service": SLEEP + WANTED,
  "t-other-target.service": `${SLEEP}[Install]\nWantedBy=rescue.target\n`,
  "t-no-program.service": `[Service]\nType=exec\nExecStart=/opt/sleep infinity\n${WANTED}`,
  "t-job.service": "[Service]\nType=oneshot\nExecStart=/bin/sleep infinity\n",
  "t-enabled.timer": TIMER,
  "t-disabled.timer": TIMER.replace("Unit=t-job.service\n", ""),
};

function addLookAlikes() {
  addUser("ana");
  for (const [name, text] of Object.entries(UNITS)) put(`/etc/systemd/system/${name}`, text);
  put("/etc/systemd/network/t.netdev", "[NetDev]\nName=lan0\nKind=veth\n[Peer]\nName=lan1\n");
  put(
    "/etc/systemd/network/t0.network",
    "[Match]\nName=lan0\n[Network]\nAddress=192.0.2.10/24\nGateway=192.0.2.1\n",
  );
  put("/etc/systemd/network/t1.network", "[Match]\nName=lan1\n");
  sh(`systemctl daemon-reload
      systemctl enable --now t-enabled t-server t-on-demand.socket t-enabled.timer systemd-networkd nftables
      systemctl disable systemd-networkd-wait-online
      systemctl start t-on-demand
      mkdir /srv/store /srv/listed /srv/uploads; echo '/srv/store /srv/listed none bind' >>/etc/fstab
      systemctl daemon-reload; mount /srv/listed
      timeout 30 sh -c 'until ip route | grep -q ^default; do sleep 0.1; done'`);
}

function addFaults() {
  sh(`cp /bin/sleep /opt
      systemctl enable --now t-unlinked t-removed t-other-target t-no-program
      systemctl enable --runtime --now t-runtime
      systemctl start t-idle.socket t-disabled t-static t-disabled.timer
      systemd-run -u t-transient sleep infinity
      systemctl mask cron
      rm /opt/sleep /etc/systemd/system/t-removed.service; systemctl daemon-reload
      rm /etc/systemd/system/multi-user.target.wants/t-unlinked.service
      echo 'server { listen 81 }' >/etc/nginx/conf.d/new.conf
      echo 'max_conections = 5' >>$(echo /etc/postgresql/*/main/postgresql.conf)
      echo 'no equals sign' >>/etc/postfix/main.cf
      echo 'tabel inet x {}' >>/etc/nftables.conf
      mount --bind /srv/store /srv/uploads
      ip address add 192.0.2.11/24 dev lan0; ip route add default via 192.0.2.2 metric 50
      ssh ana@127.0.0.1 'nohup ${serve(8080)} >/dev/null 2>&1 &'
      ssh 127.0.0.1 tmux new -d ${serve(8081)}
      systemd-run ${serve(8082)}
      timeout 30 sh -c 'until [ $(ss -Hltn | grep -c :808) = 3 ]; do sleep 0.1; done'`);
}

/** These run once after /usr has changed. */
const FIRST_BOOT = /^(?:ldconfig|systemd-(?:journal-catalog-update|sysusers|update-done))\./;
const seen = {};

beforeAll(() => {
  addLookAlikes();
  seen.healthy = check();
  seen.asUser = check("runuser -u ana --");

  sh("echo 'server { listen 81; access_log /var/log/nginx/new.log; }' >/etc/nginx/conf.d/new.conf");
  seen.newLog = { ...check(), logs: sh("ls /var/log/nginx") };
  sh("sed -i s,nginx/new,gone/new, /etc/nginx/conf.d/new.conf; systemctl start --no-block t-job");
  sh(
    "systemd-run -u t-login ssh -tt ana@127.0.0.1 sleep 600; timeout 30 sh -c 'until pgrep -u ana -x sleep; do sleep 0.1; done'",
  );
  sh(
    "systemd-run -u t-upgrade python3 -c \"import fcntl, time; f = open('/var/lib/dpkg/lock', 'w'); fcntl.lockf(f, fcntl.LOCK_EX); time.sleep(600)\"",
  );
  sh("timeout 30 sh -c 'until lslocks | grep -q python3; do sleep 0.1; done'");
  seen.busy = check();
  seen.busyAsAna = check("SUDO_USER=ana");
  sh("systemctl stop t-login t-upgrade t-job; pkill -u ana -x sleep || true");

  addFaults();
  sh("touch /run/reboot-required");
  sample(1);
  seen.alert = verdict().alerts.find(({ id }) => id === "reboot:required");
  sh("echo 'PermitRootLogn no' >/etc/ssh/sshd_config.d/t.conf; echo 'ana ALL=(' >/etc/sudoers.d/t");
  seen.lockedOut = { ...check(), sshd: attempt("sshd -t").code };
  // The test host is taken to be up only once sshd is.
  sh("rm /etc/ssh/sshd_config.d/t.conf /etc/sudoers.d/t");
  seen.predicted = check();
  seen.before = look();
  reboot();
  sh("timeout 30 sh -c 'until ip route | grep -q ^default && ss -Hltn | grep -q :7002; do sleep 0.1; done'");
  sh(
    "echo >/dev/tcp/127.0.0.1/7001; timeout 30 sh -c 'until systemctl is-active t-on-demand; do sleep 0.1; done'",
  );
  seen.after = look();
}, 300_000);

test("a host on which all comes back passes, but only for root", () => {
  expect(seen.healthy).toMatchObject({ code: 0, findings: [] });
  expect(seen.asUser).toMatchObject({ code: 3, findings: [] });
  expect(seen.asUser.unchecked).toContainEqual({ reason: "the config of nginx", cause: "needs-root" });
});

test("nginx's test creates no log", () => {
  expect(seen.newLog.code).toBe(0);
  expect(seen.newLog.logs).not.toContain("new.log");
});

test("work in progress and other people are named, but not the caller", () => {
  const work = ["at-reboot:job:t-job.service", "at-reboot:upgrade", "at-reboot:config:nginx.service"];
  expect(seen.busy.ids).toEqual(expect.arrayContaining([...work, "at-reboot:logins"]));
  expect(seen.busyAsAna.ids).toEqual(seen.busy.ids.filter((id) => id !== "at-reboot:logins"));
  expect(seen.busyAsAna.findings.filter(({ next }) => !next.startsWith("sudo "))).toEqual([]);
});

test("a lockout is critical", () => {
  expect(seen.lockedOut).toMatchObject({ code: 2, sshd: 255 });
  expect(seen.lockedOut.ids).toEqual([...seen.predicted.ids, "lockout:sshd", "lockout:sudoers"]);
});

test("the alert counts what the sample can foresee", () => {
  const count = seen.predicted.ids.filter((id) => !id.includes(":config:")).length;
  expect(seen.alert).toMatchObject({
    detail: `${count} things would not come back`,
    next: "sysstatus reboot-check",
  });
});

test("all that was predicted is gone, and all that is gone was predicted", () => {
  const predicted = seen.predicted.ids.map((id) => id.replace(/^at-reboot:(?:config:)?/, ""));
  const portsOfServices = ["port:80/tcp", "port:25/tcp", "port:5432/tcp"];
  const gone = new Set(seen.before.filter((each) => !seen.after.includes(each) && !FIRST_BOOT.test(each)));
  expect([...gone].sort()).toEqual([...predicted, ...portsOfServices].sort());
  expect(predicted).toHaveLength(21);
});
