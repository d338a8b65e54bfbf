import { expect, test } from "vitest";
import { parseCrontab } from "../../../src/probes/upkeep/cron/syntax.ts";

const DEBIAN_12 = { mayBeUser: (name) => name === "root", takesEmptyValue: () => false };

// Each result is whether Debian 12's cron ran the first job of such a file. Debian 13's differs only on empty values.
test.each([
  ["0 3 * * * root true\n", true],
  ["0 3 * * root true\n", false],
  ["60 * * * * root true\n", false],
  ["1,60 * * * * root true\n", false],
  ["60,1 * * * * root true\n", false],
  ["1,2,x * * * * root true\n", false],
  ["1, * * * * root true\n", false],
  ["5/10 * * * * root true\n", false],
  ["*/0 * * * * root true\n", false],
  ["*/90 * * * * root true\n", true],
  ["5-1 * * * * root true\n", true],
  ["0 24 * * * root true\n", false],
  ["0 0 0 * * root true\n", false],
  ["0 0 * JAN mon-fri root true\n", true],
  ["0 0 * * monday root true\n", false],
  ["0 0 * * 7 root true\n", true],
  ["0 0 * * 8 root true\n", false],
  ["0 0 L * * root true\n", false],
  ["0 0 ? * * root true\n", false],
  ["0 0 * * 1#2 root true\n", true],
  ["0~30 * * * * root true\n", true],
  ["@daily root true\n", true],
  ["@Daily root true\n", false],
  ["@every root true\n", false],
  ["*5 * * * * root true\n", true],
  ["1- * * * * root true\n", false],
  ["0 0 * * * * root true\n", false],
  ["-0 0 * * * root true\n", false],
  ["1-5/2,7 * * * * root true\n", true],
  ["0 0 * * sun,foo root true\n", false],
  ["0 0 * * 5L root true\n", false],
  ["* * * * * nobody-here true\n", false],
  ["* * * * * /bin/true\n", false],
  ["* * * * * root\n", false],
  ["* * * * * root \n", true],
  ["* * * * * root true", false],
  ["# c", true],
  ["A=1", false],
  ["A=\n", false],
  ['A=""\n', true],
  ["A = b c\n", true],
  ['A="b" c\n', false],
  ['A="b\n', false],
  ["export A=1\n", false],
  ["\r\n", false],
  ["* * * * * root true\r\n", true],
  ["  ", true],
  [`* * * * * root ${"x".repeat(998)}\n`, true],
  [`* * * * * root ${"x".repeat(999)}\n`, false],
  ["MAILTO= \n", false],
])("%#: cron takes %j", (line, isTaken) => {
  const { mistake } = parseCrontab(`@reboot root true\n${line}`, null, DEBIAN_12);
  expect(mistake === null).toBe(isTaken);
});

test("a user's crontab has no field for the user", () => {
  expect(parseCrontab("# x\nSHELL=/bin/bash\n 0 3 * * *\tdump  -a\n", "ana", DEBIAN_12)).toEqual({
    entries: [{ line: 3, schedule: "0 3 * * *", user: "ana", command: "dump  -a", shell: "/bin/bash" }],
    mistake: null,
  });
});
