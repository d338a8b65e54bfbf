import { afterAll, beforeEach, expect, test } from "vitest";
import { attempt, CONFIG, HOOK, login, mountImage, plain, put, reset, sh } from "./host.ts";

const EXPIRE = "sed -i '1s/^[0-9]*/1/' /run/sysstatus/banner*";
const madeAt = () => sh("head -1 /run/sysstatus/banner").split(" ")[0];
const secondsOld = () => Number.parseFloat(sh("cat /proc/uptime")) - madeAt() / 100;

beforeEach(() => {
  reset();
  sh("sysstatus install --no-timer");
});
afterAll(reset);

test("an edited config shows at the very next login", () => {
  put(CONFIG, { general_info: {} });
  expect(plain(login())).toContain("General:");
  put(CONFIG, { storage: {} });
  expect(plain(login()).match(/^(?:General|Storage):/gm)).toEqual(["Storage:"]);
});

test("a broken config gives one line and the default banner", () => {
  put(CONFIG, '{"storage": ');
  expect(plain(login())).toMatch(/^General:.*^Config error .*config\.jsonc:1:13\n/ms);
});

test("50 logins at once each get the same whole banner", () => {
  const sums = sh(
    `cd $(mktemp -d); for n in $(seq 50); do ${HOOK} >$n & done; wait; md5sum * | cut -c1-32 | sort -u; cat 1`,
  );
  expect(plain(sums)).toMatch(/^[\da-f]{32}\n\n.*General:.*System services:/s);
});

test("with the program gone, a login shows the last banner and its age", () => {
  login();
  sh(`${EXPIRE}; sed -i "s#set -- '/#set -- '/gone/#" ${HOOK}`);
  expect(plain(login())).toMatch(/General:.*This banner is \d+ \w+ old/s);
  expect(attempt("sysstatus doctor")).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("which is gone"),
  });
});

test.each([
  [
    "full",
    "mount -t tmpfs -o size=4k full /run/sysstatus; cat /dev/zero >/run/sysstatus/filler 2>/dev/null || true",
  ],
  ["read-only", "mount -t tmpfs -o ro sealed /run/sysstatus"],
])("a %s /run does not lose the banner", (_, damage) => {
  sh(`mkdir -p /run/sysstatus; ${damage}`);
  const screen = login();
  sh("umount /run/sysstatus");
  expect(plain(screen)).toMatch(/^General:.*^System services:/ms);
});

test("a stopped bus costs only the services, and leaves no process behind", () => {
  const { stdout } = attempt(
    `pkill -STOP dbus-daemon; ${HOOK}; echo "exit $?"; pgrep -fa 'sysstatus.* --mot[d]'; pkill -CONT dbus-daemon`,
  );
  expect(plain(stdout)).toMatch(
    /Storage:.*System services:\n +timed out: no answer over the system bus\n.*exit 0\n$/s,
  );
});

test("the timer keeps the banner warm with true figures, and when it stops the hook renders again", async () => {
  mountImage("ext4", "/home/data");
  put(CONFIG, { storage: { mounts: ["/home/data", "/tmp"] }, services: { ssh: {} } });
  sh("sysstatus install --refresh 2s --no-timer");
  const first = madeAt();
  await expect.poll(madeAt).not.toBe(first);
  sh("sysstatus install --refresh 1h --no-timer");
  // Any banner is fresh for 5 s, and the timer makes another up to 2 s after `install`.
  await expect.poll(secondsOld).toBeGreaterThan(6);
  const warm = plain(sh(HOOK));
  const live = sh("sysstatus");
  sh("umount /home/data");

  expect(warm).toMatch(/\nAs of .*\n$/);
  expect(warm.replace(/\nAs of .*\n$/, "").trim()).toBe(live.trim());
  expect(sh("systemd-analyze verify /etc/systemd/system/sysstatus* 2>&1; sysstatus doctor")).toMatch(
    /^Config:.*sysstatus.timer is active/s,
  );
  sh("systemctl stop sysstatus.timer");
  expect(plain(login())).not.toContain("As of");
  expect(sh("sysstatus uninstall; systemctl list-units --all --no-legend 'sysstatus*'")).toMatch(
    /^(?:(?:Removed|Kept|Disabled|The package is) .*\n)+$/,
  );
});

test("doctor passes on a fresh install, and finds another hook that freezes the MOTD", () => {
  expect(sh("sysstatus doctor")).toMatch(
    /50-sysstatus exits 0.*UsePAM yes.*pam_motd is in.*last is (?:util-linux|wtmpdb)/s,
  );
  put("/etc/update-motd.d/20-broken", "#!/bin/sh\nexit 3\n", "755");
  const result = attempt("sysstatus doctor; code=$?; rm /etc/update-motd.d/20-broken; exit $code");
  expect(result).toMatchObject({ code: 1, stdout: expect.stringContaining("20-broken exits with code 3") });
});

test("no other user can read the store or hold its lock, and root's caches stay out of their reach", () => {
  login();
  expect(attempt("setpriv --reuid nobody flock -n /run/sysstatus/lock true").code).not.toBe(0);
  expect(sh("find /run/sysstatus ! -user root -o -perm /077")).toBe("");
  expect(
    sh(
      "install -d -o nobody /tmp/theirs; XDG_CACHE_HOME=/tmp/theirs sysstatus >/dev/null; ls -A /tmp/theirs",
    ),
  ).toBe("");
});
