import { expect, test, vi } from "vitest";
import { HEALTHY, isAlive, Machine } from "../support/machine.ts";

test("a child gets a fixed locale and none of our environment", async () => {
  const machine = new Machine().program("probe", 'echo "$LC_ALL|$LANG|$SECRET|$1"');
  const host = machine.host({ env: { ...machine.env, LANG: "de_DE.UTF-8", SECRET: "x" } });
  expect(await host.output("probe", ["$(id); -x"])).toBe("C.UTF-8|||$(id); -x\n");
});

test("at the deadline a child and all that it started are killed, and its output so far is kept", async () => {
  const machine = new Machine();
  machine.program("hang", `trap '' TERM; sleep 600 & echo $!; : >${machine.path("/started")}; wait`);
  const host = machine.host();
  const running = host.run("hang", []);
  await vi.waitUntil(() => machine.exists("/started"), 10_000);
  setImmediate(() => setImmediate(() => host.deadline.expire()));
  const { outcome, stdout, pid } = await running;
  expect(outcome).toBe("timeout");
  expect(stdout).toMatch(/^\d+\n$/);
  await expect.poll(() => [isAlive(pid), isAlive(stdout)]).toEqual([false, false]);
});

test("what a finished child left running does not hold us up or outlive it", async () => {
  const { outcome, stdout } = await new Machine()
    .program("leave", "sleep 600 & echo $!")
    .host()
    .run("leave", []);
  expect(outcome).toBe("exited");
  await expect.poll(() => isAlive(stdout)).toBe(false);
});

test("endless output is capped", async () => {
  const { outcome, output } = await new Machine().host().run("yes", [], { maxBytes: 1000 });
  expect([outcome, output.length]).toEqual(["overflowed", 1000]);
});

test("a reader of lines can stop the child", async () => {
  const lines = [];
  const { outcome } = await new Machine()
    .host()
    .run("yes", ["é"], { onLine: (line) => lines.push(line) < 3 });
  expect([outcome, lines]).toEqual(["stopped", ["é", "é", "é"]]);
});

test("failures name their cause", async () => {
  const host = new Machine()
    .program("fail", "echo 'fail: no luck' >&2; exit 3")
    .program("mute", "exit 4")
    .host();
  await expect(host.output("fail", [])).rejects.toThrow("fail: no luck");
  await expect(host.output("mute", [])).rejects.toThrow("mute exited with code 4");
  await expect(host.output("absent", [])).rejects.toThrow("absent is not installed");
  await expect(host.output("/absent", [])).rejects.toThrow("cannot start /absent: no such file or directory");
});

test("the built program survives every way in which a child can end", async () => {
  const machine = new Machine(HEALTHY).directories("/gone").tools("rmdir");
  const endings = [
    "echo a; exit 3",
    "echo b; kill -KILL $$",
    "echo c; until [ -e ../last ]; do sleep 0.05; done; rmdir $PWD; exit 1",
    "yes d | head -n 1",
  ];
  const line = `${endings.map((script) => `$(${script})`).join("")}$(: >../last; while [ -d $PWD ]; do sleep 0.05; done; sleep 0.1; echo e)`;
  expect(await machine.run(["-m", line], { cwd: machine.path("/gone") })).toEqual({
    code: 0,
    stdout: "abcde\n",
    stderr: "",
  });
});
