import { afterAll, beforeEach, expect, test } from "vitest";
import {
  addUser,
  attempt,
  banners,
  CONFIG,
  HOOK,
  IDLE,
  login,
  plain,
  put,
  reset,
  sh,
  testhost,
  timerState,
} from "../host.ts";

const INSTALL = "dpkg --install /root/sysstatus.deb </dev/null";
const HISTORY = "/var/lib/sysstatus/disk-history.json";
const traces = () =>
  sh("find /etc /usr /var/lib /run -name '*sysstatus*' -not -path '/run/systemd/*' -not -path '/run/user/*'");

beforeEach(() => {
  sh("dpkg --purge sysstatus; rm -rf /etc/sysstatus");
  sh(INSTALL);
});
afterAll(reset);

test("on a host without Node, installing it is enough to see the banner", () => {
  expect(attempt("command -v node").code).toBe(1);
  expect(banners(login())).toBe(1);
  expect(sh("sysstatus --check")).toBe(`${CONFIG} is valid.\n`);
  expect(sh("sysstatus install; sysstatus doctor")).toContain(`Unchanged  ${HOOK}`);
  expect(sh("dpkg --verify sysstatus")).toBe("");
  expect(sh("zcat /usr/share/man/man1/sysstatus.1.gz")).toContain(".TH SYSSTATUS 1");
  expect(sh("fish -c 'complete -C \"sysstatus --exit-\"'")).toContain("--exit-status");
});

test("an upgrade keeps an edited config, and a hook that was turned off", () => {
  put(CONFIG, { storage: {} });
  sh(`dpkg-deb --raw-extract /root/sysstatus.deb /tmp/next; sed -i 's/^Version: .*/&+1/' /tmp/next/DEBIAN/control
    dpkg-deb -Znone --build /tmp/next /tmp/next.deb; dpkg --install /tmp/next.deb </dev/null; rm -r /tmp/next`);
  expect(plain(login()).match(/^(?:General|Storage):/gm)).toEqual(["Storage:"]);
  sh("sysstatus uninstall; dpkg --install /tmp/next.deb </dev/null; rm /tmp/next.deb");
  expect(plain(login())).not.toContain("Storage:");
});

test.each([
  ["untouched", "", `sysstatus --default-config -c - | cmp - ${CONFIG}`],
  ["edited", `echo '{"raid": {}}' >${CONFIG}`, `grep -q raid ${CONFIG}`],
  ["removed", `rm ${CONFIG}`, `test ! -e ${CONFIG}`],
])("an upgrade that brings another config asks nothing about one that is %s", (_, change, check) => {
  sh(`dpkg --purge sysstatus; dpkg-deb --raw-extract /root/sysstatus.deb /tmp/old
    cp /tmp/old/usr/share/doc/sysstatus/config.example.jsonc /tmp/old${CONFIG}; rm /tmp/old/DEBIAN/preinst
    dpkg-deb -Znone --build /tmp/old /tmp/old.deb; dpkg --install /tmp/old.deb; rm -r /tmp/old /tmp/old.deb
    ${change}
    ${INSTALL}
    ${check}`);
  expect(sh("find /etc/sysstatus -name '*dpkg*'")).toBe("");
});

test("a drop-in shows at the next login, and runs nothing once a user can change it", () => {
  const file = "/etc/sysstatus/conf.d/50-role.jsonc";
  sh("sysstatus install --refresh 1h");
  put(file, { command: { run: "echo role $((6 * 7))" } });
  expect(plain(login())).toMatch(/General:.*role 42/s);
  sh(`chown nobody ${file}; touch ${file}`);
  expect(plain(login())).toContain("refused for root");
  sh(`rm ${file}`);
  expect(plain(login())).not.toMatch(/role|refused/);
});

test("root's own config hides the system's with a warning, and doctor says so", () => {
  const own = "/root/.config/sysstatus/config.json";
  expect(attempt("sysstatus --default-config")).toMatchObject({
    code: 0,
    stderr: expect.stringContaining(`hides ${CONFIG}`),
  });
  expect(sh(`sysstatus --default-config --force -c ${own}`)).toContain(`hides ${CONFIG}`);
  expect(sh(`sysstatus doctor; rm ${own}`)).toContain(`${own} hides ${CONFIG}`);
});

test("uninstall leaves the package whole, and the banner off until install", () => {
  const expectWholeAndOff = () => {
    expect(sh("dpkg --verify sysstatus")).toBe("");
    expect(banners(login())).toBe(0);
    expect(timerState()).toBe("disabled\ninactive\n");
  };
  expect(sh("sysstatus uninstall")).toContain(`Disabled   ${HOOK}`);
  expectWholeAndOff();
  expect(attempt("sysstatus doctor").stdout).toContain("Fix: sudo sysstatus install");
  expect(sh(INSTALL)).toContain("the banner stays off");
  expectWholeAndOff();

  // With a deleted hook, dpkg would stop here and ask.
  sh(`dpkg-deb --raw-extract /root/sysstatus.deb /tmp/next; sed -i 's/^Version: .*/&+1/' /tmp/next/DEBIAN/control
    echo '# next release' >>/tmp/next${HOOK}
    dpkg-deb -Znone --build /tmp/next /tmp/next.deb; dpkg --install /tmp/next.deb </dev/null; rm -r /tmp/next*`);
  expect(sh(`tail -1 ${HOOK}`)).toBe("# next release\n");
  expectWholeAndOff();

  sh(`${INSTALL}; sysstatus install`);
  expect(sh("dpkg --verify sysstatus")).toBe("");
  expect(banners(login())).toBe(1);
  expect(timerState()).toBe("enabled\nactive\n");
});

test("the profile route leaves the package whole, and a purge after uninstall leaves nothing", () => {
  expect(sh("sysstatus install --profile >/dev/null; dpkg --verify sysstatus")).toBe("");
  expect(banners(login())).toBe(1);
  sh(`sysstatus uninstall; ${IDLE}; dpkg --purge sysstatus`);
  expect(traces()).toBe("");
  sh(INSTALL);
});

test("after remove a login is silent, and after purge nothing is left", () => {
  sh("sysstatus install --refresh 1h");
  sh(`${IDLE}; dpkg --remove sysstatus`);
  expect(attempt(HOOK)).toEqual({ code: 0, stdout: "", stderr: "" });
  sh(INSTALL);
  expect(banners(login())).toBe(1);
  sh(`${IDLE}; dpkg --purge sysstatus`);
  expect(traces()).toBe("");
  expect(sh("systemctl list-units --all --no-legend 'sysstatus*'")).toBe("");
  sh(INSTALL);
});

test("the timer is on, and an upgrade leaves it as the admin set it", () => {
  expect(timerState()).toBe("enabled\nactive\n");
  sh(`sysstatus install --no-timer; ${INSTALL}`);
  expect(timerState()).toBe("disabled\ninactive\n");
  sh(`sysstatus install; ${INSTALL}`);
  expect(timerState()).toBe("enabled\nactive\n");
  expect(sh("find /etc/systemd/system -name 'sysstatus*' -type f")).toBe("");
});

test("a history that was left in the cache outlives an upgrade and a restart", () => {
  const sample = [Math.floor(Date.now() / 1000) - 7200, 12345];
  sh("systemctl start sysstatus-sample.service; sysstatus install --no-timer; rm -r /var/lib/sysstatus");
  put("/run/sysstatus/cache/disk-history.json", { version: 1, mounts: { "/": [sample] } }, "600");
  sh(`${INSTALL}; sysstatus install; systemctl start sysstatus-sample.service`);
  testhost("restart");
  expect(JSON.parse(sh(`cat ${HISTORY}`)).mounts["/"]).toEqual([sample, expect.anything()]);
  expect(timerState()).toBe("enabled\nactive\n");
});

test("it takes over from an earlier install without a question, and hides no config", () => {
  sh(
    `sed 's#/usr/bin/sysstatus#/old/node#' ${HOOK} >/tmp/hook; dpkg --purge sysstatus; install /tmp/hook ${HOOK}`,
  );
  put("/etc/sysstatus/config.json", { storage: {} });
  sh(INSTALL);
  expect(plain(login()).match(/^(?:General|Storage):/gm)).toEqual(["Storage:"]);
});

test("the program reads no .env or bunfig.toml from the working directory", () => {
  put("/tmp/trap/.env", "PLANTED=yes\n");
  put("/tmp/trap/bunfig.toml", 'preload = ["./planted.js"]\n');
  put("/tmp/trap/planted.js", 'console.log("planted");\n');
  expect(sh("cd /tmp/trap; sysstatus -m '$(echo \"[$PLANTED]\")' --timeout 20000")).toBe("[]\n");
});

test("a program under a user's home is copied, so that changing it gains nothing", () => {
  addUser("pi");
  const said = sh(
    "install -o pi /usr/bin/sysstatus /home/pi; /home/pi/sysstatus install; rm /home/pi/sysstatus",
  );
  expect(said).toMatch(/Copied .*because \/home\/pi belongs to user/);
  expect(banners(login())).toBe(1);
  expect(sh("sysstatus uninstall")).toContain("Removed    /usr/local/lib/sysstatus");
  expect(sh("dpkg --verify sysstatus")).toBe("");
});
