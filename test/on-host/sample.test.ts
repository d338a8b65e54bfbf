import { afterAll, beforeEach, expect, test } from "vitest";
import { attempt, CONFIG, HOOK, login, plain, put, reset, sh } from "./host.ts";

const PASS = "systemctl start sysstatus-sample.service";
const cached = (key, run) => ({ section: "command", key, run, cache_seconds: 900 });
const journal = () =>
  sh("journalctl --sync; journalctl --quiet --unit sysstatus-sample.service --output cat");

beforeEach(reset);
afterAll(reset);

test("the first login finds what the timer read, at normal priority and with the true mounts", () => {
  put(CONFIG, {
    layout: [
      cached("Policy", "ps -o cls= -p $$ | xargs"),
      cached("Mounts", "cmp /proc/1/mountinfo /proc/self/mountinfo && echo same"),
      cached("Maps", "grep -qc libc /proc/1/maps && echo read"),
    ],
  });
  sh("sysstatus install");
  const before = journal();
  sh(PASS);
  expect(plain(login())).toMatch(/Policy\.+: TS\nMounts\.+: same\nMaps\.+: read\n/);
  expect(journal()).toBe(before);
  expect(sh("sysstatus doctor")).toContain("sysstatus-sample.timer keeps the slow checks fresh");
});

test("a pass from another copy of the program renews the caches of the hook's", () => {
  put(CONFIG, { layout: [cached("Sky", "echo sunny")] });
  sh(`sysstatus install --no-timer
    program=$(realpath "$(command -v sysstatus)"); mkdir /root/copy
    case $program in *.cjs) cp -r "$(dirname "$program")"/* /root/copy ;; *) cp "$program" /root/copy ;; esac
    HOME=/tmp "/root/copy/$(basename "$program")" sample; rm -r /root/copy`);
  expect(plain(sh(HOOK))).toContain("Sky...: sunny");
});

test("a broken config fails no unit, and doctor tells of it and of a stopped timer", () => {
  put(CONFIG, "{");
  sh(`sysstatus install; ${PASS}`);
  expect(journal()).toContain(CONFIG);
  expect(attempt("sysstatus doctor").stdout).toContain("the last pass of sysstatus-sample.timer failed");
  sh("systemctl stop sysstatus-sample.timer");
  expect(attempt("sysstatus doctor").stdout).toContain("sysstatus-sample.timer is stopped");
});

test.each(["install --no-timer", "uninstall"])("%s leaves no timer", (command) => {
  sh(`sysstatus install; sysstatus ${command}`);
  expect(sh("systemctl list-units --no-legend 'sysstatus*'; find /etc/systemd -name 'sysstatus*'")).toBe("");
});

test("a full disk costs a sample, and not the history", () => {
  const history = JSON.stringify({ version: 1, mounts: { "/": [[1e9, 5]] } });
  sh("mkdir -p /root/full; mount -t tmpfs -o size=4k,mode=700 tmpfs /root/full");
  put("/root/full/sysstatus/disk-history.json", history);
  const { stderr } = attempt("XDG_STATE_HOME=/root/full sysstatus sample");
  expect(sh("cat /root/full/sysstatus/*; umount /root/full")).toBe(history);
  expect(stderr).toContain("cannot store the disk history: no space left on device");
});
