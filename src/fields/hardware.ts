import { askSystemInformation } from "../host/system-information.ts";
import { cpufreq } from "../probes/machine/cpu.ts";
import type { GeneralInfo } from "../probes/machine/system.ts";
import { fixed, formatTemperature } from "../render/units.ts";
import { SYSTEM_FIELDS } from "../sections/general_info/fields.ts";
import { shortCpuModel } from "../sections/general_info/view.ts";
import { temperature } from "../sections/index.ts";
import { tagPercentage } from "../template/percentage.ts";
import { fractionValue, numberValue, quantityValue, textValue } from "../template/value.ts";
import { type Field, fieldsFrom, generalInfoOf, type Query, reduce, words } from "./field.ts";

/** Firmware fills what it does not know with placeholders. */
function stated(text: string | null | undefined): string | null {
  return text &&
    !/^(?:computer|unknown|none|default string|system (?:product name|version)|to be filled.*|-)$/i.test(text)
    ? text
    : null;
}

/** Of the hottest sensor whose label starts with `label`. */
function temperatureFields(prefix: string, what: string, label: string): Field[] {
  const hottest = async (query: Query) => {
    const readings = (await query.dataOf(temperature)).filter((reading) => reading.label.startsWith(label));
    return reduce(
      readings.flatMap(({ celsius }) => celsius ?? []),
      "max",
    );
  };
  const scaled =
    (factor: number, offset: number) =>
    (celsius: number | null, { display }: Query) =>
      fractionValue(celsius === null ? null : celsius * factor + offset, display);
  return fieldsFrom(hottest, {
    [prefix]: [
      `The ${what}'s temperature`,
      (celsius, { display }) => quantityValue(celsius, (known) => formatTemperature(known, display)),
    ],
    [`${prefix}.C`]: ["The same in Celsius, as a number", scaled(1, 0)],
    [`${prefix}.F`]: ["The same in Fahrenheit", scaled(1.8, 32)],
    [`${prefix}.K`]: ["The same in kelvins", scaled(1, 273.15)],
  });
}

type Megahertz = (system: GeneralInfo, query: Query) => number | null;

const current: Megahertz = ({ cpu }) => cpu.frequency_mhz;
const limit =
  (file: string): Megahertz =>
  (_, { host }) =>
    cpufreq(host.files, "cpu0", file);
const top = limit("cpuinfo_max_freq");
const topOrCurrent: Megahertz = (system, query) => top(system, query) ?? current(system, query);

const inGigahertz = (read: Megahertz) => (system: GeneralInfo, query: Query) => {
  const megahertz = read(system, query);
  return fractionValue(megahertz && megahertz / 1000, query.display);
};

function cpuSummary(system: GeneralInfo, query: Query): string | null {
  const { model, cores } = system.cpu;
  const megahertz = topOrCurrent(system, query);
  const speed = megahertz ? `@ ${fixed(megahertz / 1000, 2)} GHz` : null;
  return words(model && shortCpuModel(model), cores ? `(${cores})` : null, speed);
}

const cpuFields = fieldsFrom(generalInfoOf, {
  cpu: ["The CPU's model, cores and frequency", cpuSummary],
  "cpu.name": SYSTEM_FIELDS.cpuName,
  "cpu.nproc": SYSTEM_FIELDS.cores,
  "cpu.freq": ["The top frequency in GHz, or else the current one", inGigahertz(topOrCurrent)],
  "cpu.freq.current": ["The current frequency in GHz", inGigahertz(current)],
  "cpu.freq.max": ["The top frequency in GHz", inGigahertz(top)],
  "cpu.freq.min": ["The lowest frequency in GHz", inGigahertz(limit("cpuinfo_min_freq"))],
  "cpu.freq.bios_limit": ["The firmware's limit in GHz", inGigahertz(limit("bios_limit"))],
});

const hostFields = fieldsFrom(({ host }) => askSystemInformation(host, "system"), {
  "system.host": [
    "The machine's vendor and model",
    (system) => words(stated(system.manufacturer), stated(system.model), stated(system.version)),
  ],
  "system.host.name": ["The machine's model", ({ model }) => stated(model)],
  "system.host.version": ["The model's version", ({ version }) => stated(version)],
  "system.host.vendor": ["The machine's vendor", ({ manufacturer }) => stated(manufacturer)],
});

function shortVendor(vendor: string | undefined): string | null {
  return (
    /NVIDIA|Intel|AMD|ASPEED|Matrox|VMware/i.exec(
      vendor?.replace("Advanced Micro Devices", "AMD") ?? "",
    )?.[0] ?? stated(vendor)
  );
}

const gpuFields = fieldsFrom(
  async ({ host, selector }) => (await askSystemInformation(host, "gpus"))[Number(selector ?? 0)],
  {
    gpu: ["The GPU's vendor and model", (gpu) => words(shortVendor(gpu?.vendor), gpu?.model)],
    "gpu.name": ["The GPU's model", (gpu) => stated(gpu?.model)],
    "gpu.vendor": ["The GPU's vendor", (gpu) => stated(gpu?.vendor)],
    "gpu.vendor.short": ["The vendor's short name", (gpu) => shortVendor(gpu?.vendor)],
  },
  "NUMBER",
);

async function readBattery({ host }: Query) {
  const [battery] = await askSystemInformation(host, "batteries");
  if (!battery) return null;
  const status = battery.isCharging ? "Charging" : battery.acConnected ? "On mains" : "Discharging";
  return {
    ...battery,
    status,
    charge: battery.percent === null ? null : tagPercentage(battery.percent / 100, true),
  };
}

const batteryFields = fieldsFrom(readBattery, {
  battery: [
    "The battery's charge and status",
    (battery) => battery && [battery.charge ?? "", ` [${battery.status}]`],
  ],
  "battery.name": ["The battery's model", (battery) => stated(battery?.model)],
  "battery.status": ["Charging, Discharging or On mains", (battery) => battery?.status],
  "battery.perc": ["The charge, in colour", (battery) => textValue(battery?.charge, battery?.percent)],
  "battery.capacity": ["The charge in percent, as a number", (battery) => numberValue(battery?.percent)],
  "battery.technology": ["The battery's chemistry", (battery) => stated(battery?.type)],
  "battery.manufacturer": ["The battery's maker", (battery) => stated(battery?.manufacturer)],
});

export const HARDWARE_FIELDS = [
  ...hostFields,
  ...cpuFields,
  ...temperatureFields("cpu.temp", "CPU", "CPU"),
  ...gpuFields,
  ...batteryFields,
  ...temperatureFields("battery.temp", "battery", "Battery"),
];
