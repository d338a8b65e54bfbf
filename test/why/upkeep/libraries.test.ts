// All inputs here are invented.

import { expect, test } from "vitest";
import { withKernelLog } from "../../support/kernel-log.ts";
import { explainedText } from "../../support/why.ts";

test("each service has the old libraries that it runs", async () => {
  const machine = withKernelLog([], {
    "/proc/9/cgroup": "0::/system.slice/nginx.service\n",
    "/proc/9/maps":
      "1-2 r-xp 0 08:01 5 /usr/lib/libssl.so.3 (deleted)\n3-4 r-xp 0 08:01 6 /usr/lib/libc.so.6\n",
  }).tools("grep");
  expect(await explainedText(machine, "libraries:services")).toEqual([
    "nginx.service runs the old libssl.so.3",
  ]);
});
