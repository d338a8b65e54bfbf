import { expect, test } from "vitest";
import { HEALTHY, Machine, NOW } from "../support/machine.ts";
import { show } from "../support/sections.ts";

const PUBLIC = "/var/lib/sysstatus-public";
const at = (minutes) => new Date(NOW + minutes * 60_000).toISOString();
const alert = (id, source) => ({ id, source, section: source, severity: "warning", message: `${id} is bad` });
const LIBRARIES = alert("libraries:services", "old_libraries");
const OWN = alert("check:backup", "checks:backup");
const LAYOUT = { layout: ["alerts"] };

function usersBanner(published = {}, config = {}, files = {}) {
  const state = { version: 1, time: at(-5), boot: "b", checked: ["old_libraries"], alerts: [LIBRARIES, OWN] };
  const machine = new Machine({
    ...HEALTHY,
    "/proc/sys/kernel/random/boot_id": "b",
    "/run/systemd/system/unit": "",
    // A directory cannot be read as a file, even by a test that runs as root.
    "/proc/1/maps/closed": "",
    [`${PUBLIC}/alerts.json`]: JSON.stringify({ ...state, ...published }),
    ...files,
  });
  return show(machine.host({ uid: 1000 }), { ...LAYOUT, ...config });
}

const ids = ({ report }) =>
  report.alerts.map(({ id }) => id).filter((id) => [OWN.id, LIBRARIES.id].includes(id));

test("a user sees what only root can find, once and with its age", async () => {
  const banner = await usersBanner();
  expect(ids(banner)).toEqual([OWN.id, LIBRARIES.id]);
  expect(banner.text).toMatch(/check:backup is bad +root's sample, 5 minutes ago/);
  expect(banner.report.needsRoot).not.toContain("old_libraries");
});

test("what root could not check either is still named", async () => {
  expect((await usersBanner({ checked: [] })).report.needsRoot).toContain("old_libraries");
});

test.each([
  ["an old sample", { time: at(-36) }],
  ["a sample from the future", { time: at(5) }],
  ["an earlier boot's", { boot: "a" }],
  ["a later release's file", { version: 2 }],
  ["a damaged file", { time: null, alerts: [7, {}] }],
])("%s counts for nothing", async (_, published) => {
  const banner = await usersBanner(published);
  expect(ids(banner)).toEqual([]);
  expect(banner.report.needsRoot).toContain("old_libraries");
});

test("what the user can check is newer than root's sample", async () => {
  const banner = await usersBanner({ alerts: [alert("reboot:required", "reboot")] });
  expect(banner.text).not.toContain("is bad");
});

test("root's snoozes, and the user's own ignore and switches, hide them", async () => {
  const snoozes = JSON.stringify({ version: 1, snoozes: [{ ...OWN, from: at(-1), until: at(9) }] });
  expect(ids(await usersBanner({}, {}, { [`${PUBLIC}/snoozes.json`]: snoozes }))).toEqual([LIBRARIES.id]);
  expect(ids(await usersBanner({}, { alerts: { ignore: ["check:*"], old_libraries: false } }))).toEqual([]);
});
