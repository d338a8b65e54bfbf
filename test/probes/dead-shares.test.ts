// A look at a dead share never returns, so no login may take one itself.

import { expect, test } from "vitest";
import * as updating from "../../src/checks/upkeep/updating.ts";
import { NEEDS_ROOT } from "../../src/host/errors.ts";
import { packageChanges } from "../../src/probes/changes/packages.ts";
import { requireJournal } from "../../src/probes/journal.ts";
import { presentFile, scriptedSessions } from "../../src/probes/machine/last-files.ts";
import { readReboot } from "../../src/probes/upkeep/reboot.ts";
import * as updates from "../../src/sections/updates/collect.ts";
import { withKernelLog } from "../support/kernel-log.ts";
import { HEALTHY, Machine } from "../support/machine.ts";
import { withMounts } from "../support/mounts.ts";
import { show } from "../support/sections.ts";
import { explained } from "../support/why.ts";

/** A host with a share at `point`. Its `touched` has the paths under `watched` that this process has looked at. */
function withShare(machine, point, { watched = point, ...settings } = {}) {
  const mounts = [
    ["/", "ext4"],
    [machine.path(point), "nfs4"],
  ];
  const host = withMounts(machine, mounts).host(settings);
  host.touched = [];
  for (const method of ["exists", "stat", "bytes"]) {
    const look = host.files[method].bind(host.files);
    host.files[method] = (path) => {
      if (`${path}/`.startsWith(`${watched}/`)) host.touched.push(path);
      return look(path);
    };
  }
  return host;
}

test.each(["/var", "/var/log/journal/0"])("the journal on a share at %s is left to journalctl", (point) => {
  const [root, user] = [0, 1000].map((uid) => withShare(withKernelLog([]), point, { uid }));
  // Root would refuse the programs in a directory that the tests' user owns.
  root.distrust = () => null;
  expect(() => requireJournal(root)).not.toThrow();
  expect(() => requireJournal(user)).toThrow(NEEDS_ROOT);
  expect([...root.touched, ...user.touched]).toEqual([]);
});

/** Root would refuse the programs in a directory that the tests' user owns. */
const USER = { uid: 1000 };

test.each([
  ["apt-get", "/var"],
  ["apt-get", "/var/lib/apt"],
  ["dnf", "/var/cache"],
  ["zypper", "/var/cache/zypp"],
  ["pacman", "/var/lib/pacman/sync"],
  ["apk", "/var/cache/apk"],
])("the files of %s on a share at %s are not looked at, and the check says so", (program, point) => {
  const machine = new Machine({ ...HEALTHY, "/var/lib/dpkg/status": "" }).program(program, "");
  const host = withShare(machine.directories(point), point, USER);
  expect(updates.cacheTriggers(host, { manager: "auto" }).dropOnChange).toContain(
    program.replace("-get", ""),
  );
  expect(() => updating.collect(host)).toThrow("is on a network or FUSE mount");
  expect(host.touched).toEqual([]);
});

test("a share that the package manager does not use costs no check", () => {
  const machine = new Machine({ ...HEALTHY, "/var/lib/dpkg/status": "" }).program("apt-get", "");
  const host = withShare(machine.directories("/var/cache"), "/var/cache", USER);
  expect(updating.collect(host)).toMatchObject({ interruptedAt: null, oldListsAt: null });
});

test.each(["/var", "/boot", "/usr/lib/modules"])(
  "the check for a reboot passes over a share at %s",
  (point) => {
    const host = withShare(new Machine(HEALTHY).directories(point), point);
    expect(readReboot(host)).toMatchObject({ isRequired: false, newerKernel: null });
    expect(host.touched).toEqual([]);
  },
);

test("the changes follow no link from /var/log to a share", async () => {
  const machine = new Machine({ "/nas/log/wtmp": "", "/nas/log/dpkg.log": "" }).link(
    "/var/log",
    "../nas/log",
  );
  const host = withShare(machine, "/nas", { watched: "/var/log" });
  expect((await packageChanges(host, 0, 1024)).gaps).toEqual(["/var/log is on a network or FUSE mount"]);
  expect([presentFile(host), scriptedSessions(host).size]).toEqual([null, 0]);
  expect(host.touched).toEqual([]);
});

test("the changes do not look at rpm's database on a share", async () => {
  const machine = new Machine().directories("/var/lib/rpm").program("rpm", "");
  const host = withShare(machine, "/var/lib", USER);
  expect((await packageChanges(host, 0, 1024)).gaps).toEqual([expect.stringContaining("/var/lib/rpm")]);
  expect(host.touched).toEqual([]);
});

test("why reads neither crontabs nor the journal on a share itself", async () => {
  const machine = withKernelLog([], { "/var/spool/cron/crontabs/root": "7 3 * * * apt update\n" });
  const host = withShare(machine, "/var", USER);
  expect((await explained(host, "packages:lists")).gaps).toContain(
    "/var/spool/cron/crontabs was not read: it is on a network or FUSE mount",
  );
  expect((await explained(host, "boot:unclean")).rootWouldAdd).toEqual(["the end of the boot before"]);
  expect(host.touched).toEqual([]);
});

test("packages on a share are not counted", async () => {
  const machine = new Machine({ ...HEALTHY, "/var/lib/dpkg/status": "Status: install ok installed\n" });
  const host = withShare(machine, "/var");
  const { text } = await show(host, { layout: ["Packages: {os.pkgs}"], alerts: null });
  expect(text).toContain("Packages");
  expect(text).not.toContain("(dpkg)");
  expect(host.touched).toEqual([]);
});
