import { expect, test } from "vitest";
import { FAILED, startSystemd } from "../support/bus.ts";
import { finished, HEALTHY, Machine, NOW } from "../support/machine.ts";
import { expectHarmless, HOSTILE, HOSTILE_CLEANED } from "../support/sections.ts";

const at = (secondsAgo) => ["t", BigInt((NOW - secondsAgo * 1000) * 1000)];
const ENTRY = JSON.stringify({ __REALTIME_TIMESTAMP: (NOW - 7_200_000) * 1000, MESSAGE: `${HOSTILE}\nmore` });
const PATIENT = ["--timeout", "60000"];

/** Its config shows no alerts. `journal` is what journalctl does when it is asked about a unit. */
async function sick(journal = `printf '%s\\n' '${ENTRY}'`) {
  const machine = new Machine({ ...HEALTHY, "/var/log/journal/1/system.journal": "L" })
    .config({ layout: ["general_info"] })
    .program("journalctl", `case "$*" in *--unit=*) ${journal};; esac`);
  machine.env.SYSSTATUS_NOW = new Date(NOW).toISOString();
  const properties = {
    Result: ["s", "exit-code"],
    ExecMainCode: ["i", 1],
    ExecMainStatus: ["i", 3],
    ExecMainStartTimestamp: at(7204),
    ExecMainExitTimestamp: at(7200),
  };
  await startSystemd(machine, { "backup.service": { ...FAILED, properties }, "other.service": FAILED });
  return machine;
}

test("a failed unit gets its ending and its log, which cannot reach the terminal", async () => {
  const { stdout, code } = await (await sick()).run(["why", "BACK", ...PATIENT]);
  expect(stdout.split("\n")).toEqual([
    "✖ backup has failed (unit:backup.service)",
    "    It exited with code 3 on Wed 15 Jul 16:00 (2 hours ago), after 4s.",
    `    16:00:00 ${HOSTILE_CLEANED}`,
    "             more",
    expect.stringMatching(/^ {4}Next: journalctl .*backup/),
    "",
  ]);
  expect(code).toBe(0);
});

test("the JSON has a version, and every alert with its evidence whole", async () => {
  const { stdout } = await (await sick()).run(["why", "--json", ...PATIENT]);
  expectHarmless(stdout);
  const { version, alerts } = JSON.parse(stdout);
  expect([version, alerts.map(({ id }) => id)]).toEqual([1, ["unit:backup.service", "unit:other.service"]]);
  expect(alerts[0].evidence).toMatchObject([
    { kind: "text", facts: { exit_code: 3, ended_at: "2026-07-15T16:00:00Z", ran_seconds: 4 } },
    { kind: "log", time: "2026-07-15T16:00:00Z", text: `${HOSTILE}\nmore` },
  ]);
});

test("what matches nothing is an error that lists the alerts", async () => {
  const { stderr, code } = await (await sick()).run(["why", "nope", ...PATIENT]);
  expect(stderr).toContain('no alert matches "nope"; the alerts are unit:backup.service, unit:other.service');
  expect(code).toBe(1);
});

test("a healthy host says so", async () => {
  const machine = new Machine(HEALTHY).config({ general_info: {}, alerts: null });
  expect(await machine.run(["why", ...PATIENT])).toEqual({
    stdout: "Nothing needs attention.\n",
    stderr: "",
    code: 0,
  });
});

test("Ctrl-C prints what there is", async () => {
  const machine = await sick(': >"$0.asked"; sleep 100');
  const child = machine.start(["why", "backup", ...PATIENT]);
  const result = finished(child);
  await expect.poll(() => machine.exists("/bin/journalctl.asked"), { timeout: 25_000 }).toBe(true);
  child.kill("SIGINT");
  const { stdout, code } = await result;
  expect(stdout).toMatch(
    /It exited with code 3.*\n {4}\? its last log lines could not be read: no answer in time\n/,
  );
  expect(code).toBe(130);
});

test("a snoozed alert is explained only when it is named", async () => {
  const machine = await sick();
  expect((await machine.run(["snooze", "backup", "1d"])).code).toBe(0);
  const [all, named] = await Promise.all(
    [[], ["backup"]].map((id) => machine.run(["why", ...id, ...PATIENT])),
  );
  expect(all.stdout).not.toContain("backup has failed");
  expect(all.stdout).toContain("1 alert is snoozed");
  expect(named.stdout).toContain("Snoozed until Thu 16 Jul 18:00.\n    It exited with code 3");
});

test("a numbered id is explained by the name that it shares", async () => {
  const levels = [{ min: 5, colour: "red" }];
  const layout = ["echo 7", "echo 8"].map((run) => ({ section: "command", key: "Queue", run, levels }));
  const machine = new Machine(HEALTHY).config({ layout });
  const { stdout } = await machine.run(["why", "command:Queue#2", ...PATIENT]);
  expect(stdout).toMatch(/\(command:Queue#2\)\n.*one of the commands named Queue.*\n +echo 7\n +echo 8\n/);
});

test("the help sets the command's flags in, so that none looks like a command", async () => {
  const { stdout } = await new Machine(HEALTHY).run(["why", "--help"]);
  expect(stdout).toMatch(/^ {2}why \[ID\].*\n.*\n {4}-c, --config-file-path FILE +Use.*\n {8}--timeout/m);
});
