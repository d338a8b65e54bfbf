import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { HEALTHY, Machine, NOW } from "../../../support/machine.ts";
import { withMounts } from "../../../support/mounts.ts";
import { runOwnCheck } from "../../../support/own-checks.ts";
import { explained } from "../../../support/why.ts";

const HOUR = 3_600_000;

/** A machine with files that are this many hours old. */
function withFiles(ages) {
  const machine = new Machine(HEALTHY);
  for (const [file, hours] of Object.entries(ages)) {
    const time = new Date(NOW - hours * HOUR);
    fs.utimesSync(machine.write({ [file]: "" }).path(file), time, time);
  }
  return machine;
}

describe("a file", () => {
  const AGES = {
    "/b/old.tar": 72,
    "/b/new.tar": 25,
    "/b/1/x.sql": 50,
    "/b/2/x.sql": 30,
    "/b/odd": -48,
    "/b/skew": -0.01,
  };
  const CASES = [
    ["/b/new.tar", []],
    ["/b/*.tar", []],
    ["/b/skew", []],
    ["/b/old.tar", ["critical: Mine: /b/old.tar is 3d old"]],
    ["/b/*/x.sql", ["critical: Mine: the newest /b/*/x.sql is 1d 6h old"]],
    ["/b/lost.tar", ["critical: Mine: /b/lost.tar is missing"]],
    ["/gone/*.tar", ["critical: Mine: nothing matches /gone/*.tar"]],
    ["/b/odd", ["warning: Mine: /b/odd is dated 2d in the future"]],
  ];

  describe.each(["ext4", "nfs4"])("on %s", (type) => {
    test.each(CASES)("%s", async (file, expected) => {
      const machine = withFiles(AGES);
      withMounts(machine, [
        ["/", "ext4"],
        [machine.path("/b"), type],
      ]);
      expect((await runOwnCheck(machine, { file: machine.path(file), max_age: "26h" })).lines).toEqual(
        expected,
      );
    });
  });

  test("without max_age it need only exist", async () => {
    const machine = withFiles(AGES);
    expect((await runOwnCheck(machine, { file: machine.path("/b/old.tar") })).lines).toEqual([]);
    expect((await runOwnCheck(machine, { file: machine.path("/b/x"), severity: "warning" })).lines).toEqual([
      "warning: Mine: /b/x is missing",
    ]);
  });

  test("its alert says since when, and why lists the newest matches", async () => {
    const machine = withFiles(AGES);
    const check = { file: machine.path("/b/*/x.sql"), max_age: "26h" };
    const { alert } = await runOwnCheck(machine, check);
    expect(alert).toMatchObject({
      id: "check:Mine",
      section: "checks",
      detail: "the limit is 1d 2h",
      next: `ls -lt ${machine.path("/b")}`,
      since: NOW - 4 * HOUR,
    });
    expect((await explained(machine.host(), alert, { checks: { Mine: check } })).text.slice(1)).toEqual([
      "The newest of 2 files:",
      expect.stringMatching(/ {2}\S+\/b\/2\/x.sql$/),
      expect.stringMatching(/ {2}\S+\/b\/1\/x.sql$/),
    ]);
  });

  test.each([
    ["/b/new.tar", "sleep 600", /^\? Mine: (?:\/b is not responding|no answer in time)$/, 300],
    ["/b/*.tar", "sleep 600", /^\? Mine: .*(?:not responding|in time)$/, 300],
    ["/b/new.tar", "echo 'stat: x: Stale file handle' >&2; exit 1", /^\? Mine: .*stale file handle$/, 20_000],
    ["/b/*.tar", "echo 'ls: x: Permission denied' >&2; exit 2", /^\? Mine: .*permission denied$/, 20_000],
  ])("%s on a sick share is unknown, not missing: %s", async (file, script, expected, timeoutMs) => {
    const machine = withFiles(AGES).program("stat", script).program("ls", script);
    withMounts(machine, [
      ["/", "ext4"],
      [machine.path("/b"), "nfs4"],
    ]);
    const { lines } = await runOwnCheck(machine, { file: machine.path(file) }, { timeoutMs });
    expect(lines).toEqual([expect.stringMatching(expected)]);
  });
});
