import fs from "node:fs";
import { expect, test } from "vitest";
import { claimPrivateDirectory } from "../../src/host/private-directory.ts";
import { whoElseCanChange } from "../../src/host/trust.ts";
import { Machine } from "../support/machine.ts";

const me = process.geteuid();

test.each([
  ["/etc/app/config", 0o666, "is writable by everyone"],
  ["/etc/app/config", 0o664, "is writable by group"],
  ["/etc/app", 0o777, "is writable by everyone"],
  ["/etc", 0o775, "is writable by group"],
])("%s with mode %o is named as the flaw", (path, mode, flaw) => {
  const machine = new Machine({ "/etc/app/config": "" });
  expect(whoElseCanChange(machine.path("/etc/app/config"), me)).toBeNull();
  fs.chmodSync(machine.path(path), mode);
  expect(whoElseCanChange(machine.path("/etc/app/config"), me)).toContain(`${machine.path(path)} ${flaw}`);
});

test("a link is no safer than any place that it passes through", () => {
  const machine = new Machine({ "/safe/file": "" })
    .link("/open/hop", "../safe/file")
    .link("/safe/link", "../open/hop");
  fs.chmodSync(machine.path("/open"), 0o777);
  expect(whoElseCanChange(machine.path("/safe/link"), me)).toBe(
    `${machine.path("/open")} is writable by everyone`,
  );
});

test("root passes over a program that another user could replace", () => {
  const machine = new Machine().program("tool", "");
  fs.chmodSync(machine.path("/bin/tool"), 0o777);
  expect(machine.host({ uid: 0 }).findProgram("tool")).toBeNull();
  expect(machine.host({ uid: 1000 }).findProgram("tool")).toBe(machine.path("/bin/tool"));
});

test("a cache directory is private, or is not used", () => {
  const directory = new Machine().path("/cache/sysstatus");
  expect(claimPrivateDirectory(directory, me)).toBe(directory);
  expect(fs.statSync(directory).mode & 0o777).toBe(0o700);
  fs.chmodSync(directory, 0o755);
  expect(claimPrivateDirectory(directory, me)).toBeNull();
});
