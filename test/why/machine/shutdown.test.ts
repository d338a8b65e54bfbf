// All inputs here are invented.

import { expect, test } from "vitest";
import { withKernelLog } from "../../support/kernel-log.ts";
import { explainedToUser } from "../../support/why.ts";

test("a scheduled shutdown has who asked for it, and its message", async () => {
  const machine = withKernelLog([], {
    "/etc/passwd": "ana:x:1000:1000::/home/ana:/bin/sh\n",
    "/run/systemd/shutdown/scheduled": "USEC=1\nMODE=reboot\nUID=1000\nWALL_MESSAGE=new kernel\n",
  });
  expect(await explainedToUser(machine, "shutdown:scheduled")).toEqual([
    expect.stringMatching(/^It was asked for on .*, as ana\.$/),
    "Its message is: new kernel",
  ]);
});
