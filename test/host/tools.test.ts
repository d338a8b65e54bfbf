import { expect, onTestFinished, test, vi } from "vitest";
import { runTool } from "../../src/host/tools.ts";
import { isAlive, Machine } from "../support/machine.ts";

const runScript = (script, options) =>
  runTool(new Machine().program("tool", script).host(), "tool", [], options);

test("a tool gets its input and a fixed locale, and its ending is reported", async () => {
  expect(
    await runScript('cat; echo "$LC_ALL $HOME$A" >&2; exit 3', { input: "in\n", env: { A: "a" } }),
  ).toMatchObject({
    outcome: "exited",
    exitCode: 3,
    stdout: "in\n",
    stderr: "C.UTF-8 a\n",
  });
  expect((await runScript("yes")).outcome).toBe("overflowed");
  await expect(runTool(new Machine().host(), "/absent", [])).rejects.toThrow(
    "cannot start /absent: no such file or directory",
  );
});

test("at the deadline a tool and what it started are killed", async () => {
  const machine = new Machine();
  const host = machine.program("hang", `sleep 600 & echo $! >${machine.path("/pid")}; wait`).host();
  const running = runTool(host, "hang", []);
  const started = await vi.waitUntil(() => machine.exists("/pid") && machine.read("/pid"), 10_000);
  host.deadline.expire();
  expect((await running).outcome).toBe("timeout");
  await expect.poll(() => isAlive(started)).toBe(false);
});

test("a daemon that keeps a tool's output open does not hold us up", async () => {
  const { exitCode, stdout } = await runScript(
    "exec 3>&1; echo $(setsid sh -c 'echo $$; exec sleep 600 >&3' &)",
  );
  onTestFinished(() => process.kill(Number.parseInt(stdout, 10)));
  expect([exitCode, isAlive(stdout)]).toEqual([0, true]);
});
