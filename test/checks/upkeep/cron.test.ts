import fs from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import * as cron from "../../../src/checks/upkeep/cron.ts";
import { Machine } from "../../support/machine.ts";
import { sampler } from "../../support/sampled.ts";
import { explained } from "../../support/why.ts";

// cron wants root's files, whoever runs the tests.
vi.mock("../../../src/host/path-walk.ts", async (original) => {
  const real = await original();
  const inspectEntry = (path) => {
    const stats = real.inspectEntry(path);
    return stats && Object.assign(stats, { uid: 0 });
  };
  return { ...real, inspectEntry };
});

const DEBIAN = { "/usr/sbin/cron": "", "/var/lib/dpkg/info/cron.list": "" };
const CRONIE = { "/usr/sbin/crond": "", "/etc/sysconfig/crond": "CRONDARGS=\n" };
const JOB = "0 3 * * * root true\n";

function machineWith(files, modes = {}, daemon = DEBIAN) {
  const umask = process.umask(0o022);
  onTestFinished(() => void process.umask(umask));
  const passwd = "root:x:0:0::/root:/bin/sh\nwww:x:33:33::/srv:/bin/sh\nana:x:1000:1000::/home/ana:/bin/sh\n";
  const machine = new Machine({ ...daemon, "/etc/passwd": passwd, ...files });
  for (const [file, mode] of Object.entries(modes)) fs.chmodSync(machine.path(file), mode);
  return machine;
}
const asRoot = (machine) => sampler(machine, cron, { uid: 0 });
const details = async (machine) => (await asRoot(machine).sample()).alerts.map(({ detail }) => detail);

test.each([
  ["/etc/cron.d/a", "0 3 * * root true\n", 0o644, "line 1 has a bad day of the week", null],
  ["/etc/crontab", JOB.trim(), 0o644, "its last line has no newline", null],
  ["/etc/cron.d/a", JOB, 0o664, "others may write to it", "others may write to it"],
  ["/etc/cron.d/a", JOB, 0o755, null, "its mode is neither 644 nor 600"],
  ["/etc/cron.d/a.cron", JOB, 0o644, "its name has a dot", null],
  ["/etc/cron.daily/a.sh", "", 0o755, "its name has a dot", null],
  ["/etc/cron.daily/a.sh", "", 0o644, null, null],
  ["/etc/cron.d/a.dpkg-old", JOB.trim(), 0o644, null, null],
  ["/etc/cron.d/a", "# nothing\n", 0o666, null, null],
  ["/var/spool/cron/crontabs/root", "@daily true\n", 0o644, "its mode is not 600", null],
  ["/var/spool/cron/crontabs/ana", "@daily /gone\nnonsense", 0o644, null, null],
])("%s with %j and mode %i", async (file, text, mode, onDebian, onCronie) => {
  const on = (daemon) => details(machineWith({ [file]: text }, { [file]: mode }, daemon));
  expect([await on(DEBIAN), await on(CRONIE)]).toEqual([onDebian, onCronie].map((is) => (is ? [is] : [])));
});

test("an unknown user is a mistake, unless a directory may know the name", async () => {
  const files = { "/etc/cron.d/a": "@daily bob true\n" };
  expect(await details(machineWith(files))).toEqual(["line 1 has no known user before its command"]);
  expect(await details(machineWith({ ...files, "/etc/nsswitch.conf": "passwd: files sss\n" }))).toEqual([]);
});

test.each([
  ["root /opt/gone >/dev/null", "is missing"],
  ["root A=1 /opt/plain", "is not executable"],
  ["www /opt/private", "is not executable"],
  ["root /opt/private", null],
  ["root test -x /opt/gone && /opt/gone", null],
  ["root /opt/gone || true", null],
  ["root /opt/$X/gone", null],
  ["www /closed/gone", null],
])("the job %j", async (job, fault) => {
  const files = { "/etc/cron.d/a": `@daily ${job}\n`, "/opt/plain": "", "/opt/private": "", "/closed/a": "" };
  const machine = machineWith(files, { "/opt/private": 0o700, "/closed": 0o700 });
  expect(await details(machine)).toEqual(fault ? [`the program of line 1 ${fault}`] : []);
});

test("only why names the program, and a fix shows at once", async () => {
  const machine = machineWith({ "/etc/cron.d/a": "@daily root /opt/gone --password x\n" });
  const check = asRoot(machine);
  const { alerts } = await check.sample();
  expect(JSON.stringify(alerts)).not.toContain("gone");
  expect((await explained(machine.host({ uid: 0 }), alerts[0])).text).toContain(
    "line 1  /opt/gone is missing",
  );
  machine.write({ "/etc/cron.d/a": JOB });
  expect((await check.login()).alerts).toEqual([]);
});

test("a huge file is not checked, and a pipe holds nothing up", async () => {
  const machine = machineWith({ "/etc/cron.d/a": JOB.repeat(20_000) }).fifo("/etc/cron.d/b");
  expect((await asRoot(machine).sample()).unknowns).toEqual(["/etc/cron.d/a: it is too large"]);
});
