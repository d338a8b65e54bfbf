// All inputs here are invented.

import { expect, test } from "vitest";
import { withKernelLog } from "../../support/kernel-log.ts";
import { NOW } from "../../support/machine.ts";
import { explainedToUser } from "../../support/why.ts";

test("an unclean boot has the last lines before it, or says that they are lost", async () => {
  const machine = withKernelLog([
    [71, "Invalid user hunter2 from 192.0.2.7 port 9"],
    [70, "Started backup."],
  ]);
  const alert = { id: "boot:unclean", since: NOW - 3_600_000 };
  expect((await explainedToUser(machine, alert)).slice(1)).toEqual([
    "Started backup.",
    "The log stops on Wed 15 Jul 16:50, and the machine was back on Wed 15 Jul 17:00.",
  ]);
  const forgetful = withKernelLog([]);
  forgetful.host().files.remove("/var/log/journal");
  expect(await explainedToUser(forgetful, alert)).toEqual([expect.stringContaining("not kept on disk")]);
});
