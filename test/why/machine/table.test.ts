// All inputs here are invented.

import { expect, test } from "vitest";
import { withKernelLog } from "../../support/kernel-log.ts";
import { explained } from "../../support/why.ts";

test.each([
  ["pids", "task", []],
  ["files", "fd", ["the open files of other users"]],
])("the table of %s names who fills it", async (table, folder, rootWouldAdd) => {
  const machine = withKernelLog([], { "/proc/7/stat": "7 (sh) S 1", "/proc/8/stat": "8 (java) S 1" });
  machine.directories(`/proc/7/${folder}/1`, `/proc/8/${folder}/1`, `/proc/8/${folder}/2`);
  const found = await explained(machine.host({ uid: 1000 }), `table:${table}`);
  expect(found.text.slice(-2)).toEqual(["2  java", "1  sh"]);
  expect(found.rootWouldAdd).toEqual(rootWouldAdd);
});

test("tracked connections are counted by their first direction", async () => {
  const row = (port) =>
    `ipv4     2 tcp      6 60 SYN_RECV src=192.0.2.7 dst=192.0.2.1 sport=${port} dport=443 src=192.0.2.1 dst=192.0.2.7 sport=443 dport=${port}\n`;
  const machine = withKernelLog([], { "/proc/net/nf_conntrack": row(5000) + row(5001) });
  const host = machine.host({ uid: 0 });
  // Root would refuse the programs in a directory that the tests' user owns.
  host.distrust = () => null;
  expect((await explained(host, "table:conntrack")).text).toEqual([
    "Connections by source:",
    "2  192.0.2.7",
    "Connections by destination:",
    "2  tcp port 443",
  ]);
});
