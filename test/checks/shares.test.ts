// A look at a dead share never returns, so no login may take one itself.

import { expect, test } from "vitest";
import { NEEDS_ROOT } from "../../src/host/errors.ts";
import { requireJournal } from "../../src/probes/journal.ts";
import { withKernelLog } from "../support/kernel-log.ts";
import { withMounts } from "../support/mounts.ts";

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
