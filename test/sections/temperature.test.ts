import { expect, test } from "vitest";
import { Machine } from "../support/machine.ts";
import { HOSTILE, HOSTILE_CLEANED, sgr, show } from "../support/sections.ts";

/** Chips as [name, [[label, millidegrees], ...], other files]. */
function withChips(...chips) {
  const machine = new Machine();
  for (const [index, [name, sensors, others = {}]] of chips.entries()) {
    const put = (file, content) =>
      machine.write({ [`/sys/class/hwmon/hwmon${index}/${file}`]: `${content}\n` });
    put("name", name);
    for (const [number, [label, value]] of sensors.entries()) {
      if (label) put(`temp${number + 1}_label`, label);
      put(`temp${number + 1}_input`, value);
    }
    for (const [file, content] of Object.entries(others)) put(file, content);
  }
  return machine;
}

const read = (machine, options = {}, settings = {}) => show(machine.host(settings), { temperature: options });
const readings = async (machine, options) =>
  (await read(machine, options)).data.map(({ label, celsius }) => [label, celsius]);

test("sensors get labels that a person understands, and their level's colour", async () => {
  const machine = withChips(["coretemp", [["Package id 0", 86000]]], ["nvme", [["Composite", 37850]]]);
  machine.directories("/sys/class/nvme/nvme0").link("/sys/class/hwmon/hwmon1/device", "../../nvme/nvme0");
  const { lines, coloured, alerts } = await read(machine);
  expect(lines).toEqual(["Temperatures:", "    CPU package...: 86°C", "    nvme0.........: 38°C"]);
  expect(coloured).toContain(sgr(31, "86°C"));
  expect(alerts).toEqual(["critical: CPU package is at 86°C"]);
});

test("other chips are named too, and equal names are numbered", async () => {
  const machine = withChips(
    [
      "k10temp",
      [
        ["Tctl", 50000],
        ["Tccd1", 48000],
      ],
    ],
    ["amdgpu", [["edge", 40000]]],
    [
      "acpitz",
      [
        [null, 27800],
        [null, 29800],
      ],
    ],
    [
      "mystery",
      [
        [null, 20000],
        [HOSTILE, 21000],
      ],
    ],
  );
  const { data, text } = await read(machine, {});
  expect(data.slice(0, 6).map(({ label }) => label)).toEqual([
    "CPU (Tctl)",
    "CPU die 1",
    "GPU edge",
    "Mainboard (ACPI) #1",
    "Mainboard (ACPI) #2",
    "mystery",
  ]);
  expect(text).toContain(HOSTILE_CLEANED);
});

test("impossible, empty and unreadable inputs are skipped, and only those", async () => {
  const sensors = [
    ["A", -273150],
    ["B", 127000],
    ["C", ""],
    ["D", 0],
    ["SYSTIN", 31000],
    ["F", 1],
  ];
  const machine = withChips(["nct6775", sensors]).write({ "/sys/class/hwmon/hwmon0/temp6_input": null });
  machine.directories("/sys/class/hwmon/hwmon0/temp6_input");
  expect(await readings(machine)).toEqual([["Mainboard", 31]]);
});

test("exclude matches labels, sensor names and chips", async () => {
  const machine = withChips(
    [
      "nct6775",
      [
        ["AUXTIN0", 99000],
        ["SYSTIN", 31000],
        ["CPUTIN", 40000],
      ],
    ],
    ["acpitz", [[null, 27800]]],
  );
  expect(await readings(machine, { exclude: ["auxtin*", "acpitz", "CPU socket"] })).toEqual([
    ["Mainboard", 31],
  ]);
});

test("a Raspberry Pi's thermal zone shows once, with or without hwmon", async () => {
  const zone = {
    "/sys/class/thermal/thermal_zone0/type": "cpu-thermal\n",
    "/sys/class/thermal/thermal_zone0/temp": "48200\n",
  };
  expect(await readings(new Machine(zone))).toEqual([["CPU", 48.2]]);
  expect(await readings(withChips(["cpu_thermal", [[null, 48200]]]).write(zone))).toEqual([["CPU", 48.2]]);
});

test("64 cores are one row and one alert, or all on request", async () => {
  const machine = withChips([
    "coretemp",
    Array.from({ length: 64 }, (_, core) => [`Core ${core}`, (20 + core) * 1000]),
  ]);
  const { lines, data, alerts } = await read(machine);
  expect(lines).toEqual(["Temperatures:", "    CPU cores...: 20°C to 83°C (64 cores)"]);
  expect(data).toHaveLength(64);
  expect(alerts).toEqual(["warning: CPU core 63 is at 83°C"]);
  expect((await read(machine, { all_cores: true })).lines).toHaveLength(65);
});

test("disks and suspended devices are read only when asked for", async () => {
  const machine = withChips(
    ["drivetemp", [[null, 35000]], { "device/block/sda/size": 1 }],
    ["amdgpu", [["edge", 40000]], { "device/power/runtime_status": "suspended" }],
  );
  expect((await read(machine)).text).toBe("");
  expect(await readings(machine, { wake_devices: true })).toEqual([
    ["sda", 35],
    ["GPU edge", 40],
  ]);
});

test("a sensor that never answers says so and costs no other", async () => {
  const machine = withChips(["ath10k_hwmon", [[null, 1]]], ["acpitz", [[null, 27800]]]).fifo(
    "/sys/class/hwmon/hwmon0/temp1_input",
  );
  const { lines } = await read(machine, {}, { timeoutMs: 1500 });
  expect(lines.slice(1)).toEqual([
    "    Wi-Fi..............: not responding",
    "    Mainboard (ACPI)...: 28°C",
  ]);
});

test("AMD's offset Tctl gives way to Tdie, and an NVMe drive alerts by its composite only", async () => {
  const machine = withChips(
    [
      "k10temp",
      [
        ["Tctl", 87000],
        ["Tdie", 60000],
      ],
    ],
    [
      "nvme",
      [
        ["Composite", 33900],
        ["Sensor 2", 89800],
      ],
    ],
  );
  expect(await readings(machine)).toEqual([
    ["CPU (Tdie)", 60],
    ["NVMe", 33.9],
    ["NVMe sensor 2", 89.8],
  ]);
  expect((await read(machine)).alerts).toEqual([]);
});

const limited = (chip, label, celsius, limits = {}) =>
  withChips([
    chip,
    [[label, celsius * 1000]],
    Object.fromEntries(Object.entries(limits).map(([kind, value]) => [`temp1_${kind}`, value * 1000])),
  ]);

test.each([
  ["within its own limits", "coretemp", "Package id 0", 86, { max: 90, crit: 100 }, 32],
  ["past its max, though under 70", "nvme", "Composite", 66, { max: 65, crit: 75 }, 33],
  ["past its crit", "nvme", "Composite", 76, { max: 65, crit: 75 }, 31],
  ["near a crit that is its max too", "coretemp", "Package id 0", 97, { max: 100, crit: 100 }, 33],
  ["with limits of 0", "lm75", null, 40, { max: 0, crit: 0 }, 32],
  ["with limits out of reach", "nvme", "Composite", 90, { max: 65261, crit: 127 }, 31],
  ["with a mainboard's random limit", "it8665", null, 55, { max: 47 }, 32],
  ["with AMD's constant max", "k10temp", "Tctl", 82, { max: 70 }, 32],
  ["on a board that slows down long before its crit", "cpu_thermal", null, 86, { crit: 110 }, 31],
])("a sensor %s has a colour that agrees with its alert", async (_, chip, label, celsius, limits, colour) => {
  const { coloured, report } = await read(limited(chip, label, celsius, limits));
  expect(coloured).toContain(sgr(colour, `${celsius}°C`));
  expect(report.severity).toBe({ 31: "critical", 32: "ok", 33: "warning" }[colour]);
});

test("unwired inputs and a host's sensors have no colour or alert, unless the config lists levels", async () => {
  const levels = [
    { min: 70, colour: "Yellow" },
    { min: 85, colour: "Red" },
  ];
  for (const machine of [
    limited("nct6798", "AUXTIN0", 104, { max: 80 }),
    limited("nct6793", "SYSTIN", 104, {}),
    limited("coretemp", "Package id 0", 104, { crit: 100 }).write({ "/.dockerenv": "" }),
  ]) {
    const { coloured, alerts } = await read(machine);
    expect(coloured).toContain(" 104°C\n");
    expect(alerts).toEqual([]);
    expect((await read(machine, { levels })).report.severity).toBe("critical");
  }
});

test("a thermal zone is judged by its critical trip point", async () => {
  const zone = {
    type: "acpitz",
    temp: 88000,
    trip_point_0_type: "active",
    trip_point_0_temp: 50000,
    trip_point_1_type: "critical",
    trip_point_1_temp: 105000,
  };
  const files = Object.entries(zone).map(([name, value]) => [
    `/sys/class/thermal/thermal_zone0/${name}`,
    `${value}\n`,
  ]);
  expect(await read(new Machine(Object.fromEntries(files)))).toMatchObject({
    data: [{ critical_celsius: 105 }],
    alerts: [],
  });
});

test("a sensor past its limit keeps its row before a hotter one", async () => {
  const machine = withChips(
    ["k10temp", [["Tctl", 80000]]],
    ["nvme", [["Composite", 66000]], { temp1_max: 65000 }],
  );
  expect((await read(machine, { max_rows: 1 })).text).toContain("66°C");
});

test("a sensor marked faulty is skipped, and a chip without a name is not", async () => {
  const machine = withChips([
    "lm90",
    [
      [null, 41000],
      [null, 150000],
    ],
    { temp1_fault: 0, temp2_fault: 1 },
  ]);
  expect((await read(machine.write({ "/sys/class/hwmon/hwmon0/name": null }))).data).toMatchObject([
    { celsius: 41 },
  ]);
});
