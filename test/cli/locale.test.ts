import { expect, test } from "vitest";
import { lacksUnicode } from "../../src/cli/locale.ts";
import { HEALTHY, Machine } from "../support/machine.ts";

const checks = { Queue: { run: "echo stuck; exit 2" } };
const env = { LANG: "C" };

test.each([
  [{}, false],
  [{ LANG: "" }, false],
  [{ LANG: "en_GB.utf8" }, false],
  [{ LANG: "C", LC_CTYPE: "UTF-8" }, false],
  [{ LANG: "C", SYSSTATUS_LOGIN_UID: "" }, false],
  [{ LANG: "POSIX" }, true],
  [{ LANG: "de_DE.ISO-8859-1", LC_ALL: "" }, true],
  [{ LANG: "C.UTF-8", LC_ALL: "C" }, true],
])("%j lacks Unicode: %s", (locale, expected) => {
  expect(lacksUnicode(locale)).toBe(expected);
});

test.each([[[]], [["why"]], [["doctor"]]])(
  "%j follows the locale, unless the config decides",
  async (args) => {
    const machine = new Machine(HEALTHY);
    const printed = async (ascii, env) =>
      (await machine.config({ checks, display: { ascii } }).run(args, { env })).stdout;
    expect(await printed(null, env)).toMatch(/^[\n -~]*\bx [\n -~]*$/);
    expect(await printed(false, env)).toContain("✖");
    expect(await printed(true, { LANG: "C.UTF-8" })).not.toContain("✖");
  },
);

test("what programs read is the same in every locale", async () => {
  const machine = new Machine(HEALTHY).config({ layout: ["20° ■"] });
  expect((await machine.run(["--json"], { env })).stdout).toContain("20° ■");
  expect(await machine.run(["--print-config"], { env })).toEqual(await machine.run(["--print-config"]));
});
