import { execFileSync } from "node:child_process";
import { afterEach, expect, test } from "vitest";
import { useTimeZone } from "../../src/render/local-time.ts";
import { strftime, unknownDirectives } from "../../src/render/strftime.ts";
import { makeCertificate } from "../support/certificates.ts";
import { Machine, NOW } from "../support/machine.ts";
import { parseConfig, show } from "../support/sections.ts";

const DIRECTIVES = [..."aAbBcCdDeFgGhHIjklmMpPqrRsSTuUVwWxXyYz%", ":z", "-d", "_m", "0e", "^a", "-I"];
const FORMAT = DIRECTIVES.map((name) => `%${name}`).join("|");

afterEach(() => useTimeZone(() => null));

test.each([
  ["UTC0", 0],
  ["IST-5:30", 330],
  ["NST3:30", -210],
])("it agrees with date in %s", (TZ, minutes) => {
  useTimeZone(() => minutes * 60_000);
  const seconds = Array.from({ length: 1500 }, (_, step) => 1_600_000_000 + step * 190_007);
  const input = seconds.map((second) => `@${second}\n`).join("");
  const env = { PATH: process.env.PATH, TZ, LC_ALL: "C" };
  const expected = execFileSync("date", ["-f", "-", `+${FORMAT}`], { input, env, encoding: "utf8" });
  expect(seconds.map((second) => strftime(FORMAT, second * 1000))).toEqual(expected.trimEnd().split("\n"));
});

test("fractions are chrono's, and what is not known stays and is warned of", () => {
  expect(strftime("%.3f %6f %Q 5%", 1042)).toBe(".042 042000 %Q 5%");
  expect(unknownDirectives("%F %Q %% %-d")).toEqual(["%Q"]);
  for (const timeFormat of ["%Q", "YYYY-MM-DD"])
    expect(parseConfig({ display: { timeFormat } }).problems).toHaveLength(1);
});

test("the banner's times and the date fields follow the format", async () => {
  useTimeZone(() => 0);
  const machine = new Machine();
  machine.write({ "/a.pem": makeCertificate(machine, "a", -10, 80).pem });
  const { text } = await show(machine.host(), {
    display: { timeFormat: "%Y/%m" },
    certificates: { paths: [machine.path("/a.pem")] },
    layout: ['{date}|{datetime}|{date@"%A %s"}', "certificates"],
  });
  expect(text).toContain(`15 Jul 2026|2026/07|Wednesday ${NOW / 1000}\n`);
  expect(text).toMatch(/ days +2026\/10\n/);
});
