import { expect, test } from "vitest";
import * as check from "../../../src/checks/services/restart-loops.ts";
import { RUNNING } from "../../support/bus.ts";
import { sampledByRoot } from "../../support/running-services.ts";

const [STARTED, SUCCEEDED] = ["39f53479d3a045ac8e11786248231fbf", "7ad2d189f7e94e70a38c781354912448"];

/** An invented journal, newest first, of runs that took these seconds. */
const journalOf = (lives) =>
  lives
    .flatMap((seconds, at) => [
      [SUCCEEDED, 9e6 - at * 9e3 + seconds],
      [STARTED, 9e6 - at * 9e3],
    ])
    .map(([MESSAGE_ID, time]) => `${JSON.stringify({ MESSAGE_ID, __REALTIME_TIMESTAMP: `${time * 1e6}` })}\n`)
    .join("");

test.each([
  ["always ends at once", [0.5, 0.5, 1, 0.5, 0.5], 2, ["warning: app keeps restarting"]],
  ["ends after each job", [0.5, 0.5, 40, 0.5, 0.5], 2, []],
  ["ends each hour", [3600, 3600, 3600, 3600, 3600], 2, []],
  ["polls once a minute", [0.5, 0.5, 1, 0.5, 0.5], 60, []],
])("a service that %s", async (_, lives, pause, expected) => {
  const properties = {
    NRestarts: ["u", 90],
    Result: ["s", "success"],
    RestartUSec: ["t", BigInt(pause * 1e6)],
  };
  const units = { "app.service": { active: "activating", sub: "auto-restart", properties } };
  const files = { "/var/log/journal/0/system.journal": "-", "/log": journalOf(lives) };
  const { machine, sample, login } = await sampledByRoot(check, units, { files });
  machine.program("journalctl", `cat ${machine.path("/log")}`);
  expect((await sample()).messages).toEqual([]);
  expect((await sample()).messages).toEqual(expected);
  units["app.service"] = { ...RUNNING, properties };
  expect((await login()).messages).toEqual(expected);
  units["app.service"] = {};
  expect((await login()).messages).toEqual([]);
});
