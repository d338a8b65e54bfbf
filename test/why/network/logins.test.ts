// All inputs here are invented.

import { describe, expect, test } from "vitest";
import { withKernelLog } from "../../support/kernel-log.ts";
import { explained } from "../../support/why.ts";

describe("failed logins", () => {
  const attempt = (name, from) =>
    `${name.padEnd(8)} ssh:notty    ${from.padEnd(16)} 2026-07-15T17:00:00+00:00 - 2026-07-15T17:00:00+00:00  (00:00)\n`;
  function attacked() {
    const attempts = [
      attempt("my name is hunter2", "192.0.2.7"),
      attempt("hunter2", "192.0.2.7"),
      attempt("a b hunter2", ""),
    ];
    const machine = withKernelLog([], { "/btmp": attempts.join("") });
    return machine.program("lastb", `cat ${machine.path("/btmp")}`).host();
  }

  test("are counted by address, and no name that was tried is shown", async () => {
    const found = await explained(attacked(), "logins:failed");
    expect(found.text).toContain("2  192.0.2.7");
    expect(JSON.stringify(found)).not.toContain("hunter2");
  });

  test("honour hide_addresses", async () => {
    const found = await explained(attacked(), "logins:failed", { sessions: { hide_addresses: true } });
    expect(found.text[0]).toBe("They came from 1 address.");
    expect(JSON.stringify(found)).not.toContain("192.0.2.7");
  });
});
