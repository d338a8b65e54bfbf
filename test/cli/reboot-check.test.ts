import { expect, test } from "vitest";
import { startSystemd } from "../support/bus.ts";
import { HEALTHY, Machine } from "../support/machine.ts";

const ID = "at-reboot:rebuild:md0";
/** Invented. */
const REBUILDING = {
  "/proc/mdstat": `md0 : active raid1 sdb1[2] sda1[0]
      1000 blocks super 1.2 [2/1] [U_]
      [=>...................]  recovery =  8.5% (85/1000) finish=1.0min speed=100K/sec
`,
};
const rebuilding = () => new Machine({ ...HEALTHY, ...REBUILDING });
const idsOn = async (machine) =>
  JSON.parse((await machine.run(["reboot-check", "--json"])).stdout).findings.map(({ id }) => id);

test("a finding has its cause and its next step", async () => {
  const { code, stdout } = await rebuilding().run(["reboot-check"]);
  expect(stdout).toContain(
    "! the rebuilding of md0 would be cut short\n    It is 8% done.\n    Next: cat /proc/mdstat\n",
  );
  expect(code).toBe(1);
});

test("why and snooze find a finding, and the snooze hides it", async () => {
  const machine = rebuilding();
  expect((await machine.run(["why", ID])).stdout).toContain("It is 8% done.");
  expect(await idsOn(machine)).toContain(ID);
  expect((await machine.run(["snooze", ID])).code).toBe(0);
  expect(await idsOn(machine)).not.toContain(ID);
  expect((await machine.run(["snooze", "--list"])).stdout).not.toContain("not found now");
});

test("ignore drops a finding", async () => {
  const machine = rebuilding().config({ alerts: { ignore: ["at-reboot:rebuild:*"] } });
  expect(await idsOn(machine)).not.toContain(ID);
});

test("a part that is late gives 3", async () => {
  const machine = new Machine(HEALTHY).directories("/run/systemd/system");
  (await startSystemd(machine, {})).kill("SIGSTOP");
  const { code, stdout } = await machine.run(["reboot-check", "--timeout", "2s"]);
  expect(stdout).toContain("services and timers (no answer");
  expect(code).toBe(3);
});

test("a mistake in the flags is not taken for a verdict", async () => {
  expect((await new Machine(HEALTHY).run(["reboot-check", "--jsno"])).code).toBe(3);
});
