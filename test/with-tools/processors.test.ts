// The standalone programs, on emulated processors.
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import { afterAll, beforeAll, expect, test } from "vitest";
import { buildPackages } from "../on-host/boot.ts";

const scratch = fs.mkdtempSync(`${os.tmpdir()}/sysstatus-processors-`);
const neededFlags = /^for flag in (.*); do$/m
  .exec(fs.readFileSync("packaging/cpu-check.sh", "utf8"))[1]
  .split(" ");

beforeAll(() => {
  const [amd64, arm64] = buildPackages(["amd64", "arm64"]);
  for (const [name, deb] of Object.entries({ amd64, arm64 }))
    execFileSync("dpkg-deb", ["--extract", deb, `${scratch}/${name}`]);
});
afterAll(() => fs.rmSync(scratch, { recursive: true }));

function emulate(emulator, architecture) {
  const program = [`${scratch}/${architecture}/usr/bin/sysstatus`, "-c", "-", "--json", "--timeout", "60000"];
  return spawnSync("prlimit", ["--core=0", ...emulator, ...program], {
    input: JSON.stringify({ general_info: {} }),
    encoding: "utf8",
    env: { PATH: process.env.PATH, XDG_CACHE_HOME: scratch, XDG_STATE_HOME: scratch },
  });
}

function expectReport({ status, stdout, stderr }) {
  expect(status, stderr).toBe(0);
  expect(JSON.parse(stdout).sections).toMatchObject([{ status: "ok" }]);
  expect(stdout).toContain(os.release());
}

test("the arm64 program reports on a Raspberry Pi 3's processor", () => {
  expectReport(
    emulate(["qemu-aarch64-static", "-L", "/usr/aarch64-linux-gnu", "-cpu", "cortex-a53"], "arm64"),
  );
});

test("the flags that the packages ask for are enough for the amd64 program", () => {
  const cpu = ["qemu64", ...neededFlags.map((flag) => `+${flag.replace("_", ".")}`)].join(",");
  expectReport(emulate(["qemu-x86_64-static", "-cpu", cpu], "amd64"));
});

test.each(["qemu64", "kvm64"])("the packages are right to refuse %s", (cpu) => {
  expect(emulate(["qemu-x86_64-static", "-cpu", cpu], "amd64").signal).toBe("SIGILL");
});
