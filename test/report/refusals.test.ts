import { expect, test } from "vitest";
import { Absent, NeedsRoot, refusalOf, TimedOut } from "../../src/host/errors.ts";
import { errorOf, failureOf } from "../../src/report/cache/entry.ts";

const systemError = (code) => Object.assign(new Error(code), { code });

test.each([
  [new NeedsRoot("in any words"), NeedsRoot, "needs-root"],
  [systemError("EACCES"), Error, "denied"],
  [systemError("EPERM"), Error, "denied"],
  [new Error("zpool: Permission denied"), Error, "denied"],
  [systemError("EIO"), Error, undefined],
  [new Absent("there are no drives"), Absent, undefined],
  [new TimedOut("no answer"), TimedOut, undefined],
])("%s means the same after the cache", (error, type, refusal) => {
  const restored = errorOf(JSON.parse(JSON.stringify(failureOf(error))));
  expect([refusalOf(error), refusalOf(restored), restored.constructor]).toEqual([refusal, refusal, type]);
});
