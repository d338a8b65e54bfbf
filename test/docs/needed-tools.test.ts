import fs from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { Machine } from "../support/machine.ts";
import requireTools, { NEEDED } from "../support/needed-tools.ts";

test.each(["README.md", "CONTRIBUTING.md"])("%s installs every package that the tests need", (page) => {
  expect(fs.readFileSync(page, "utf8")).toContain(`apt install ${Object.keys(NEEDED).join(" ")}`);
});

test("the suite says what to install when a tool is missing", () => {
  vi.stubEnv("PATH", new Machine().tools("git", "openssl", "pgrep").path("/bin"));
  onTestFinished(() => void vi.unstubAllEnvs());
  expect(requireTools).toThrow(/need dbus-daemon, tmux\. .*: sudo apt install dbus-daemon tmux$/);
});
