// The contract of src/host/runtime/. With TEST_STANDALONE it is held against Bun's file, and otherwise against Node's.
import { execFile } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { bundle } from "../../scripts/bundle.mjs";
import { COMMAND, isAlive, Machine } from "../support/machine.ts";

const IS_BUN = Boolean(process.env.TEST_STANDALONE);
const { code } = await bundle("#runtime", { conditions: IS_BUN ? ["bun"] : [] });

/** Starts a shell script, and gives the child and a promise of how it ended. */
async function start(runtime, script, options) {
  const heard = { stdout: "", stderr: "" };
  const output = {
    onStdout: (chunk) => (heard.stdout += chunk),
    onStderr: (chunk) => (heard.stderr += chunk),
  };
  const settings = { env: { PATH: "/usr/bin:/bin" }, cwd: "/", detached: true, output, ...options };
  const child = await runtime.spawn("/bin/sh", ["-c", script], settings);
  const ended = Promise.all([child.exited, child.drained]).then(([code]) => ({ code, ...heard }));
  return { child, ended, heard };
}

/** Runs a function's text in a process of the runtime under test, which must then end by itself. */
async function inRuntime(scenario, argument = null) {
  const script = new Machine().path("/scenario.cjs");
  const call = `(${scenario})(module.exports.runtime, ${JSON.stringify(argument)})`;
  fs.writeFileSync(
    script,
    `${code}\n${start}\n${call}.then((result) => console.log(JSON.stringify(result)));`,
  );
  // With this variable, the standalone program is the Bun that it was built from.
  const { stdout, stderr } = await promisify(execFile)(COMMAND[0], [script], { env: { BUN_BE_BUN: "1" } });
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}

const runScript = (script, options) =>
  inRuntime(async (runtime, given) => (await start(runtime, ...given)).ended, [script, options]);

async function serve(onConnection) {
  const path = new Machine().path("/socket");
  const server = net.createServer((socket) => onConnection(socket.on("error", () => {}))).listen(path);
  onTestFinished(() => server.close());
  await once(server, "listening");
  return path;
}

test("the runtime under test is the one that was asked for", async () => {
  expect([await inRuntime(async () => "Bun" in globalThis), code.includes("Bun.spawn")]).toEqual([
    IS_BUN,
    IS_BUN,
  ]);
});

test.each([
  ["echo out; echo err >&2; exit 3", { code: 3, stdout: "out\n", stderr: "err\n" }],
  ["echo out; kill -KILL $$", { code: null, stdout: "out\n", stderr: "" }],
  ["cat; yes | head -c 300000", { code: 0, stdout: "y\n".repeat(150_000), stderr: "" }],
  ["(sleep 0.1; echo late) &", { code: 0, stdout: "late\n", stderr: "" }],
])("a child's output and ending are reported: %s", async (script, expected) => {
  expect(await runScript(script)).toEqual(expected);
});

test("a child has only the environment and the directory that it is given", async () => {
  const { stdout } = await inRuntime(
    async (runtime) =>
      (
        await start(runtime, 'echo "$A ${B-unset} ${BUN_BE_BUN-unset} $PWD"', {
          env: { A: "é", B: undefined },
          cwd: "/usr",
        })
      ).ended,
  );
  expect(stdout).toBe("é unset unset /usr\n");
});

test.each([true, false])("a child leads a session and a group if detached is %s", async (detached) => {
  const { stdout } = await runScript("cut -d' ' -f1,5,6 /proc/$$/stat", { detached });
  const [pid, group, session] = stdout.trim().split(" ");
  expect([group === pid, session === pid]).toEqual([detached, detached]);
});

test("root can run a child as another user, and anybody else is refused", async () => {
  const result = await inRuntime((runtime) =>
    start(runtime, "id -u; id -G", { user: { uid: 4242, gid: 4343 } }).then(
      async ({ ended }) => (await ended).stdout,
      (error) => error.code,
    ),
  );
  expect(result).toBe(process.getuid() === 0 ? "4242\n4343\n" : "EPERM");
});

test.each([
  ["/absent", "/", "ENOENT"],
  ["/etc/passwd", "/", "EACCES"],
  ["/bin/sh", "/absent", "ENOENT"],
])("starting %s in %s fails with %s", async (file, cwd, expected) => {
  const attempt = (runtime, [file, cwd]) =>
    runtime.spawn(file, [], { env: {}, cwd }).catch((error) => error.code);
  expect(await inRuntime(attempt, [file, cwd])).toBe(expected);
});

test.each([
  ["wc -c", "2000000\n"],
  ["exec <&-; sleep 0.1; echo deaf", "deaf\n"],
  ["echo gone", "gone\n"],
])("long input is delivered or quietly dropped: %s", async (script, stdout) => {
  const feed = async (runtime, script) => {
    const { child, ended } = await start(runtime, script, { takesInput: true });
    child.write("é".repeat(1e6));
    child.endInput();
    await ended;
    child.write("too late");
    return ended;
  };
  expect(await inRuntime(feed, script)).toEqual({ code: 0, stdout, stderr: "" });
});

test("input arrives while it is still open", async () => {
  const converse = async (runtime) => {
    const { child, ended } = await start(runtime, "head -n 1", { takesInput: true });
    child.write("hello\n");
    return (await ended).stdout;
  };
  expect(await inRuntime(converse)).toBe("hello\n");
});

test.each([{}, { output: null }])("a released child outlives us: %j", async (options) => {
  const leave = async (runtime, options) => {
    const { child } = await start(runtime, "exec sleep 600", options);
    child.release();
    return child.pid;
  };
  const pid = await inRuntime(leave, options);
  onTestFinished(() => process.kill(pid));
  expect(isAlive(pid)).toBe(true);
});

test("a socket carries more than its buffer holds, both ways and in order", async () => {
  const exchange = (runtime, path) =>
    new Promise((resolve) => {
      const sent = Buffer.from(Array.from({ length: 300_000 }, (_, index) => index).join());
      let heard = Buffer.alloc(0);
      const onData = (chunk) => {
        heard = Buffer.concat([heard, chunk]);
        if (heard.length < sent.length) return;
        connection.close();
        resolve(heard.equals(sent));
      };
      const connection = runtime.connect(path, { onData, onEnd: () => console.error("ended after close") });
      connection.write(sent.subarray(0, 10));
      connection.write(sent.subarray(10));
    });
  expect(await inRuntime(exchange, await serve((socket) => socket.pipe(socket)))).toBe(true);
});

test("the end of a connection is reported, with its cause", async () => {
  const listen = (runtime, path) =>
    new Promise((resolve) => {
      let heard = "";
      runtime.connect(path, {
        onData: (chunk) => (heard += chunk),
        onEnd: (error) => resolve(error?.code ?? heard),
      });
    });
  const machine = new Machine({ "/no-socket": "" });
  expect(await inRuntime(listen, await serve((socket) => socket.end("bye")))).toBe("bye");
  expect(await inRuntime(listen, machine.path("/absent"))).toBe("ENOENT");
  expect(await inRuntime(listen, machine.path("/no-socket"))).toBe("ECONNREFUSED");
});

test("a script without a #! line is run by the shell", async () => {
  const script = new Machine().path("/plain");
  fs.writeFileSync(script, 'exit "$1"\n', { mode: 0o755 });
  const exitCode = (runtime, file) =>
    runtime.spawn(file, ["7"], { env: {}, cwd: "/" }).then((child) => child.exited);
  expect(await inRuntime(exitCode, script)).toBe(7);
});
