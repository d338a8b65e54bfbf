import { execFileSync } from "node:child_process";
import { beforeAll, expect, test } from "vitest";
import { buildPackages } from "../on-host/boot.ts";

const CHANGELOG = "/usr/share/doc/sysstatus/CHANGELOG.md\n";
const run = (program, ...args) => execFileSync(program, args, { encoding: "utf8" });

let printed = "";
beforeAll(() => {
  printed = run(buildPackages(["program"])[0], "--version");
});

test.each(["amd64", "arm64", "all"])("the %s .deb has the program's version and the changelog", (target) => {
  const [deb] = buildPackages([target]);
  expect(`sysstatus ${run("dpkg-deb", "--field", deb, "Version")}`).toBe(printed);
  expect(run("dpkg-deb", "--contents", deb)).toContain(CHANGELOG);
});

test("the .rpm has the program's version and the changelog", () => {
  const [rpm] = buildPackages(["rpm"]);
  expect(run("rpm", "--query", "--package", "--queryformat", "%{name} %{version}\n", rpm)).toBe(printed);
  expect(run("rpm", "--query", "--package", "--list", rpm)).toContain(CHANGELOG);
});
