import { spawnSync } from "node:child_process";
import { TestRunner } from "vitest";
import { realTool } from "./machine.ts";

const TYPES = { runlevel: 1, boot: 2, login: 7, logout: 8 };

/** One record of a Linux wtmp file. `time` is anything that Date takes. */
export function record(type, time, { user = "", tty = "~", from = "", pid = 4_000_000, address = [] } = {}) {
  const bytes = Buffer.alloc(384);
  bytes.writeInt16LE(TYPES[type], 0);
  bytes.writeInt32LE(pid, 4);
  bytes.write(tty, 8, 32);
  bytes.write(user, 44, 32);
  bytes.write(from, 76, 256);
  bytes.writeInt32LE(Math.floor(new Date(time).getTime() / 1000), 340);
  bytes.set(address, 348);
  return bytes;
}

export const boot = (time) => record("boot", time, { user: "reboot", from: "6.1.0" });
export const shutdown = (time) => record("runlevel", time, { user: "shutdown", from: "6.1.0" });
export const login = (time, user, tty, from = "") => record("login", time, { user, tty, from });
export const logout = (time, tty) => record("logout", time, { tty });

/** Debian 13 has only wtmpdb's `last`, which reads no wtmp file. There the test is skipped, except under .ci/run. */
function utilLinuxLast() {
  const { stdout } = spawnSync("last", ["--version"], { encoding: "utf8" });
  if (!stdout?.includes("util-linux") && !process.env.TEST_SKIP_NOTHING)
    TestRunner.getCurrentTest().context.skip("needs the `last` of util-linux");
  return realTool("last");
}

/** Gives `machine` the real `last`, reading a wtmp file made of `records`. */
export function withWtmp(machine, records) {
  machine.write({ "/var/log/wtmp": Buffer.concat(records) });
  const [last, file] = [utilLinuxLast(), machine.path("/var/log/wtmp")];
  return machine.program("last", `[ "$1" = -f ] || set -- -f ${file} "$@"\nexec ${last} "$@"`);
}
