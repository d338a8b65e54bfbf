// All inputs here are invented.

import { describe, expect, test } from "vitest";
import { startSystemd } from "../../support/bus.ts";
import { withKernelLog } from "../../support/kernel-log.ts";
import { explained, explainedToUser } from "../../support/why.ts";

describe("an OOM kill", () => {
  const report = (prefix) =>
    [
      "java invoked oom-killer: gfp_mask=0xcc0",
      "memory: usage 2097152kB, limit 2097152kB, failcnt 9",
      "[    812]  1000   812   900000   300000   2789376        0             0 java",
      "[    813]  1000   813   900000   100000    90000   10000      0   2789376        0          -100 side car",
      "oom-kill:constraint=CONSTRAINT_MEMCG,task_memcg=/system.slice/app.service,task=java,pid=812,uid=1000",
      `${prefix}: Killed process 812 (java) total-vm:9kB, anon-rss:1048576kB, file-rss:524288kB, shmem-rss:0kB`,
    ].map((line) => [30, line]);

  test("has the victim, the limit then and now, and who held the memory", async () => {
    const machine = withKernelLog(report("Memory cgroup out of memory"));
    const properties = { MemoryMax: ["t", 4n * 1024n ** 3n] };
    await startSystemd(machine, { "app.service": { active: "active", memory: 1024 ** 3, properties } });
    expect(await explainedToUser(machine, "oom:java")).toEqual([
      "java (pid 812, in app.service) was killed on Wed 15 Jul 17:30, holding 1.0 GiB.",
      "Its control group had reached its limit of 2.0 GiB.",
      "Of the memory that processes held then:",
      "75%  java",
      "25%  side car",
      "app.service is active now, and uses 1.0 GiB. Its MemoryMax is 4.0 GiB.",
    ]);
  });

  test("blames no limit where the machine ran out", async () => {
    expect((await explainedToUser(withKernelLog(report("Out of memory")), "oom:java"))[1]).toContain(
      "whole machine",
    );
  });

  test("is left to sudo where the journal is closed", async () => {
    const machine = withKernelLog([], { "/var/log/journal/0/system.journal": null });
    expect(await explained(machine.host({ uid: 1000 }), "oom:java")).toMatchObject({
      text: [],
      gaps: [],
      rootWouldAdd: ["the victim and its limit"],
    });
  });
});
