import { describe, expect, test } from "vitest";
import { effectiveConfig } from "../../src/config/effective.ts";
import { SECTIONS } from "../../src/sections/index.ts";
import { FAILED, RUNNING, startSystemd } from "../support/bus.ts";
import { HEALTHY, Machine } from "../support/machine.ts";
import { hostWithCounts, withMounts } from "../support/mounts.ts";
import { parseConfig, show, validConfig } from "../support/sections.ts";

const host = () =>
  hostWithCounts(
    withMounts(new Machine(HEALTHY), [
      ["/", "ext4"],
      ["/mnt/backup", "xfs"],
    ]),
  );
const lines = async (config) => (await show(host(), config)).lines;

test("order, repeats, titles, spacers, template lines and commands", async () => {
  const config = {
    storage: { format: "{mount<12}{percentage>4} of {total}" },
    layout: [
      "{#bold_cyan}{os.hostname}{#} has been up {os.uptime}",
      "{?swap_total}hidden{?}",
      "",
      "storage",
      { section: "storage", title: "Backups", mounts: ["/mnt/backup"] },
      { section: "command", key: "Queue", run: "echo 3", format: "{output} waiting, {1} in all" },
      { section: "generalInfo", title: "", rows: ["kernel"] },
    ],
  };
  expect(await lines(config)).toEqual([
    "web-1 has been up 12 days, 4 hours, 15 minutes",
    "",
    "Storage:",
    "    /            10% of 100.00 GiB",
    "    /mnt/backup  10% of 100.00 GiB",
    "",
    "Backups:",
    "    /mnt/backup  10% of 100.00 GiB",
    "",
    "Queue....: 3 waiting, 3 in all",
    "Kernel...: 6.1.0-28-amd64",
  ]);
  expect(validConfig(effectiveConfig(validConfig(config), SECTIONS))).toEqual(validConfig(config));
});

test("general rows can be reordered, renamed, formatted and hidden", async () => {
  const rows = [
    { row: "memory", key: "RAM", format: "{} of {} ({percentage})" },
    { row: "os", format: " " },
    { row: "host", format: "" },
  ];
  expect(await lines({ general_info: { rows } })).toEqual([
    "General:",
    "    RAM....: 2.90 GiB of 12.40 GiB (23%)",
    "    Host...: web-1",
  ]);
  expect(await lines({ general_info: { format: "{host}: {memory.used}" } })).toEqual([
    "General:",
    "    web-1: 2.90 GiB",
  ]);
  expect(await lines({ general_info: { format: " " } })).toEqual([]);
});

test("a section that is null stays off, and a layout's units replace the config's", async () => {
  const machine = new Machine();
  await startSystemd(machine, { "a.service": RUNNING, "b.service": FAILED });
  const layout = ["storage", { section: "services", title: "Mine", format: "{name}: {status}", b: {} }];
  const { lines } = await show(machine.host(), {
    storage: null,
    services: { a: {}, b: { display_name: "Bee" } },
    layout,
  });
  expect(lines).toEqual(["Mine:", "    Bee: failed (failed)"]);
});

test("showErrors false hides a section that failed", async () => {
  expect(await lines({ services: {}, last_login: {}, display: { showErrors: false } })).toEqual([]);
});

test.each([
  [[{ section: "storge" }], 'did you mean "storage"?'],
  [[{ title: "x" }], 'an object with a "section" key'],
  [[7], "found 7"],
  [[{ section: "command", key: "x" }], 'expected a "run" key'],
  [5, "expected a list"],
])("the layout %j is an error", (layout, message) => {
  expect(parseConfig({ layout }).problems).toMatchObject([
    { level: "error", message: expect.stringContaining(message) },
  ]);
});

describe("presets", () => {
  test("one that the config names lies under the config's own keys", () => {
    const { layout, display } = validConfig({
      preset: "compact",
      storage: { mounts: ["/"] },
      display: { bar: { width: 5 } },
    });
    expect([display.bar.width, display.size.ndigits]).toEqual([5, 1]);
    expect(layout.find(({ section }) => section === "storage").options).toMatchObject({
      mounts: ["/"],
      title: "",
    });
  });

  test.each(["default", "compact", "fetch", "ascii"])(
    "%s passes --check as a config of its own",
    async (preset) => {
      const machine = new Machine(HEALTHY);
      await machine.run(["--default-config", "--preset", preset]);
      expect(await machine.run(["--check"])).toMatchObject({ code: 0, stderr: "" });
    },
  );

  test("the flag lies over the config, and ascii prints nothing else", async () => {
    const machine = withMounts(new Machine(HEALTHY), [["/", "ext4"]]).config({
      storage: {},
      display: { ascii: false },
    });
    expect((await machine.run(["--preset", "ascii"])).stdout).toMatch(/^Storage:[\n -~]+\[[#-]{5,20}\]\n$/);
  });
});
