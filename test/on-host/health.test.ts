import { afterAll, beforeAll, expect, test } from "vitest";
import { addUser, attempt, CONFIG, dataOf, HOOK, login, plain, put, report, reset, sh } from "./host.ts";

const LIVE = { cache_seconds: 0 };
const asPi = (config, flags = "") =>
  sh(`su pi -c 'sysstatus -c - --timeout 20000 ${flags}'`, JSON.stringify(config));
const freshLogin = () => {
  sh("rm -f /run/sysstatus/banner");
  return plain(login());
};

beforeAll(() => {
  reset();
  addUser("pi");
  sh("systemctl reset-failed");
});
afterAll(reset);

test("with no config, a login opens with a failed unit that nobody listed, and a reboot", () => {
  sh("sysstatus install");
  const quiet = sh("sysstatus --motd --pipe");
  expect(quiet).not.toMatch(/has failed|reboot is/);
  const [figures] = quiet.split(
    /\n(?=Since .*:\n|In the last 24 hours:|Needs attention|\d+ alerts? .* snoozed)/,
  );
  expect(figures.split("\n").length).toBeLessThanOrEqual(41);
  sh("systemd-run --wait --unit nightly false || true; touch /run/reboot-required");
  const screen = freshLogin();
  const { code } = attempt("sysstatus --only alerts --exit-status --timeout 20000");
  sh("systemctl reset-failed; rm /run/reboot-required");
  expect(screen).toMatch(
    /Needs attention \(sudo sysstatus why\):\n(?: {4}✖ .*\n)* {4}✖ nightly has failed .*\n(?: {4}. .*\n)* {4}! a reboot is required\n/,
  );
  expect(code).toBe(2);
});

test("a slow cached command holds up no login, and its refresh survives the logout", async () => {
  put(CONFIG, {
    command: { key: "Sky", run: "until [ -e /tmp/go ]; do sleep 0.1; done; echo sunny", cache_seconds: 600 },
  });
  sh("sysstatus install --no-timer");
  expect(freshLogin()).toContain("Sky: being checked in the background");
  sh("touch /tmp/go");
  await expect.poll(freshLogin).toContain("Sky...: sunny");
  expect(sh("find /run/sysstatus/cache -perm /077")).toBe("");
  expect(attempt("su pi -c 'ls /run/sysstatus/cache'").code).not.toBe(0);
});

test("the timer's sandbox lets a refresh finish", async () => {
  put(CONFIG, { command: { key: "Sky", run: "sleep 2; echo cloudy", cache_seconds: 600 } });
  sh("sysstatus install --refresh 1s --no-timer");
  await expect.poll(() => plain(sh(HOOK))).toContain("Sky...: cloudy");
  reset();
});

test("updates agree with apt: held and phased ones are left out", () => {
  const stanza = (name, more = "") =>
    `Package: ${name}\nVersion: 2\nArchitecture: all\nFilename: ./${name}.deb\nSize: 1\n${more}\n`;
  put(
    "/srv/main/Packages",
    stanza("t-plain") + stanza("t-held") + stanza("t-phased", "Phased-Update-Percentage: 0\n"),
  );
  put("/srv/security/Packages", stanza("t-urgent"));
  // apt draws a host's turn from its machine id, and 1 id in 101 gets even an update at 0%. This one does not.
  put("/etc/apt/apt.conf.d/90test", `APT::Machine-ID "${"1".padStart(32, "0")}";\n`);
  sh(`cd /srv; mv /etc/apt/sources.list /etc/apt/sources.list.off
    for name in plain held phased urgent; do
      mkdir -p t/DEBIAN; printf 'Package: t-%s\\nVersion: 1\\nArchitecture: all\\nMaintainer: t\\nDescription: t\\n' $name >t/DEBIAN/control
      dpkg-deb -b t t.deb; dpkg -i t.deb
    done
    for suite in main security; do
      printf 'Suite: test-%s\\nDate: %s\\nSHA256:\\n %s %s Packages\\n' $suite "$(date -Ru)" $(sha256sum <$suite/Packages | cut -c-64) $(wc -c <$suite/Packages) >$suite/Release
      echo "deb [trusted=yes] copy:/srv/$suite ./"
    done >/etc/apt/sources.list.d/test.list
    apt-mark hold t-held; apt-get update`);
  expect(sh("apt-get -s dist-upgrade")).toContain("2 upgraded");
  expect(dataOf("updates")).toMatchObject({ manager: "apt", pending: 2, security: 1 });
  expect(report({ updates: {} }).sections[0].stale).toBe(false);
  expect(asPi({ updates: {} })).toContain("2 pending, 1 for security");
  sh("dpkg --purge t-urgent");
  expect(dataOf("updates")).toMatchObject({ pending: 1, security: 0 });
  sh("dpkg --purge --force-hold t-plain t-held t-phased; rm /etc/apt/sources.list.d/test.list");
  sh("rm /etc/apt/apt.conf.d/90test");
});

test("fail2ban agrees with the real server, and needs root", async () => {
  put("/etc/fail2ban/jail.d/test.local", "[sshd]\nenabled = true\nbackend = systemd\nbanaction = dummy\n");
  expect(report({ fail2ban: LIVE }).sections[0].reason).toBe("fail2ban is not running");
  sh("systemctl start fail2ban");
  await expect.poll(() => attempt("fail2ban-client status sshd").code).toBe(0);
  sh(
    "fail2ban-client set sshd banip 192.0.2.1 192.0.2.2 192.0.2.3; fail2ban-client set sshd unbanip 192.0.2.3",
  );
  expect(dataOf("fail2ban")).toMatchObject([{ name: "sshd", banned: 2, total_banned: 3 }]);
  expect(asPi({ fail2ban: {} })).toContain("unavailable: needs root");
  sh("systemctl stop fail2ban");
});

test("sessions agree with logind, and count a failed login", async () => {
  const before = dataOf("sessions").failed_logins;
  attempt("ssh -o BatchMode=yes nobody-here@127.0.0.1 true");
  await expect.poll(() => dataOf("sessions").failed_logins).toBe(before + 1);
  const seen = sh(
    `ssh -tt pi@127.0.0.1 'echo $XDG_SESSION_ID; sysstatus --only sessions --json --timeout 20000' 2>/dev/null`,
  );
  const [id] = seen.split(/\s/);
  const { open, failed_logins } = JSON.parse(seen.slice(id.length)).sections[0].data;
  expect(open.filter(({ user }) => user === "pi")).toMatchObject([
    { id, from: "127.0.0.1", service: "sshd" },
  ]);
  expect(failed_logins).toBeNull();
});

test.each(["ip", "no ip"])("network agrees with the kernel, with %s", (kind) => {
  sh(`ip link add lan0 type veth peer name veth9; ip link set lan0 up; ip link set veth9 up
    ip address add 192.0.2.7/24 dev lan0; ip address add 2001:db8::7/64 dev lan0 nodad; ip address add 172.17.0.1/16 dev veth9`);
  const hidden = kind === "ip" ? null : sh("realpath $(command -v ip)").trim();
  if (hidden) sh(`chmod -x ${hidden}`);
  const { sections } = report({ network: {} });
  sh(`${hidden ? `chmod +x ${hidden}; ` : ""}ip link delete lan0`);
  expect(sections[0].data).toEqual([
    { name: "lan0", state: "up", ipv4: ["192.0.2.7/24"], ipv6: ["2001:db8::7/64"] },
  ]);
});

test("processes agree with ps, and find a busy process and a zombie", async () => {
  sh(`systemd-run --unit busy sh -c 'true & exec yes >/dev/null'`);
  const pid = Number(sh("systemctl show --value -p MainPID busy"));
  await expect.poll(() => dataOf("processes").zombie_parent).toEqual({ pid, name: "yes" });
  const busy = dataOf("processes", { top_memory: 0 }).top.find((each) => each.pid === pid);
  const unit = dataOf("processes", { by: "unit", top_memory: 0 }).top.find(({ name }) => name === "busy");
  const kibibytes = Number(sh(`ps -o rss= -p ${pid}; systemctl stop busy`));
  expect(busy).toMatchObject({ name: "yes", user: "root", memory_bytes: kibibytes * 1024 });
  for (const { cpu_cores } of [busy, unit]) expect(cpu_cores).toBeGreaterThan(0);
});
