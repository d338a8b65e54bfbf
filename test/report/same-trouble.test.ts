import { expect, test } from "vitest";
import { unitTrouble } from "../../src/checks/services/failed-units.ts";
import { mountTrouble } from "../../src/checks/storage/mount-trouble.ts";
import { judge } from "../../src/report/verdict.ts";

const found = (id, severity, message, sameAs?) => ({ id, severity, message, sameAs });

async function messagesOf(...findings) {
  const readings = findings.map((each) => ({ status: "ok", options: {}, rules: { alerts: () => [each] } }));
  return (await judge(readings, { now: 0 })).alerts.map(({ message }) => message);
}

test("of one trouble the most urgent finding stands, whichever of them names the other", async () => {
  const kill = (severity) => found("oom:db", severity, "killed", "container:db");
  expect(await messagesOf(kill("warning"), found("container:db", "critical", "down"))).toEqual(["down"]);
  expect(await messagesOf(kill("critical"), found("container:db", "warning", "down"))).toEqual(["killed"]);
  expect(await messagesOf(kill("critical"), found("container:web", "warning", "down"))).toHaveLength(2);
});

test("findings that share only an id are two troubles, and those that share a message are one", async () => {
  const sensor = (message) => found("temperature:nvme", "warning", message);
  expect(await messagesOf(sensor("80"), sensor("81"), sensor("80"))).toEqual(["80", "81"]);
});

test.each([
  ["/", "-.mount"],
  ["/mnt/my-disk", "mnt-my\\x2ddisk.mount"],
  ["/.a b/é", "\\x2ea\\x20b-\\xc3\\xa9.mount"],
])("the mount %s and its unit name each other", (mount, unit) => {
  expect(mountTrouble(mount)).toBe(`unit:${unit}`);
  expect(unitTrouble({ unit, user: false })).toBe(`mount:${mount}`);
});
