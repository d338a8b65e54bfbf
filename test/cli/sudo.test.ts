import { expect, test } from "vitest";
import { asCallerTypes } from "../../src/cli/sudo.ts";

const THROUGH_SUDO = { uid: 0, env: { SUDO_USER: "ana" } };

test.each([
  ["ls -l /proc/812/fd", "sudo ls -l /proc/812/fd"],
  ["sudo sysstatus why", "sudo sysstatus why"],
  ["du -xh /var | sort -h | tail", "sudo du -xh /var | sort -h | tail"],
  ["ls -lh '/srv/a && b*'", "sudo ls -lh '/srv/a && b*'"],
  [`ls "$(printf '/a\\377')"`, `sudo ls "$(printf '/a\\377')"`],
  ["apt update && apt upgrade", "sudo sh -c 'apt update && apt upgrade'"],
  ["ls /proc/812/fd/*", "sudo sh -c 'ls /proc/812/fd/*'"],
  ["echo 1 >/proc/sys/x", "sudo sh -c 'echo 1 >/proc/sys/x'"],
  ["echo 'a b' | tee /etc/x", "sudo sh -c 'echo '\\''a b'\\'' | tee /etc/x'"],
])("through sudo, all of %s that needs root gets it", (command, typed) => {
  expect(asCallerTypes(THROUGH_SUDO, command)).toBe(typed);
});

test.each([
  [0, {}],
  [1000, { SUDO_USER: "ana" }],
])("uid %i with %j types no sudo", (uid, env) => {
  expect(asCallerTypes({ uid, env }, "dmesg")).toBe("dmesg");
});
