import fs from "node:fs";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { parseZone, systemZone } from "../../src/host/time-zone.ts";
import { fromWallClock, useTimeZone } from "../../src/render/local-time.ts";
import { formatDateTime, isoTime } from "../../src/render/time.ts";

const moments = fc.integer({ min: Date.parse("1990-01-01"), max: Date.parse("2024-01-01") });

function offsetFromIntl(timeZone, time) {
  const name = new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" }).format(time);
  const [, sign, hours = 0, minutes = 0] = /GMT(?:([+-])(\d\d):(\d\d))?/.exec(name);
  return (sign === "-" ? -1 : 1) * (hours * 60 + Number(minutes)) * 60_000;
}

test.each(["UTC", "Europe/Berlin", "America/St_Johns", "Asia/Kolkata", "Australia/Lord_Howe"])(
  "%s agrees with Intl",
  (TZ) => {
    const zone = systemZone({ TZ });
    fc.assert(
      fc.property(moments, (time) => [null, offsetFromIntl(TZ, time)].includes(zone(time))),
      { numRuns: 100 },
    );
    expect(zone(Date.parse("1995-07-01"))).not.toBeNull();
  },
);

test("what the file does not say is left to the runtime", () => {
  expect(systemZone({ TZ: "Europe/Berlin" })(Date.parse("2050-07-01"))).toBeNull();
  for (const TZ of ["CET-1CEST,M3.5.0,M10.5.0/3", "No/Where", "../../../etc/passwd"])
    expect(systemZone({ TZ })(0)).toBeNull();
  expect(parseZone(fs.readFileSync("package.json"))).toBeNull();
});

test("local times go both ways, across a change of the clocks", () => {
  useTimeZone(systemZone({ TZ: "Europe/Berlin" }));
  onTestFinished(() => useTimeZone(() => null));
  const noon = Date.parse("1999-03-28T10:00:00Z");
  expect(formatDateTime(new Date(noon), noon)).toBe("Sun 28 Mar 12:00");
  expect([fromWallClock(1999, 2, 28, 12), fromWallClock(1999, 2, 28)].map(isoTime)).toEqual([
    "1999-03-28T10:00:00Z",
    "1999-03-27T23:00:00Z",
  ]);
});
