import { askSystemInformation } from "../host/system-information.ts";
import { cpufreq } from "../probes/cpu.ts";
import { fixed, formatTemperature } from "../render/units.ts";
import { generalInfo } from "../sections/general_info/index.ts";
import { shortCpuModel } from "../sections/general_info/view.ts";
import { temperature } from "../sections/temperature/index.ts";
import { tagPercentage } from "../template/percentage.ts";
import { fractionValue, numberValue, quantityValue, textValue, UNSET } from "../template/value.ts";
import { type Field, fieldsFrom, type Query, words } from "./field.ts";

/** Firmware fills what it does not know with placeholders. */
function stated(text: string | null | undefined): string | null {
  return text &&
    !/^(?:computer|unknown|none|default string|system (?:product name|version)|to be filled.*|-)$/i.test(text)
    ? text
    : null;
}

function temperatureFields(
  prefix: string,
  what: string,
  celsiusOf: (query: Query) => Promise<number | null>,
): Field[] {
  const scaled = (celsius: number | null, factor: number, offset: number) =>
    celsius === null ? null : celsius * factor + offset;
  return fieldsFrom(celsiusOf, {
    [prefix]: [
      `The ${what}'s temperature`,
      (celsius, { display }) => quantityValue(celsius, (known) => formatTemperature(known, display)),
    ],
    [`${prefix}.C`]: [
      "The same in Celsius, as a number",
      (celsius, { display }) => fractionValue(celsius, display),
    ],
    [`${prefix}.F`]: [
      "The same in Fahrenheit",
      (celsius, { display }) => fractionValue(scaled(celsius, 1.8, 32), display),
    ],
    [`${prefix}.K`]: [
      "The same in kelvins",
      (celsius, { display }) => fractionValue(scaled(celsius, 1, 273.15), display),
    ],
  });
}

function gigahertz({ host }: Query, file: string): number | null {
  const megahertz = cpufreq(host.files, "cpu0", file);
  return megahertz && megahertz / 1000;
}

const cpuFields = fieldsFrom(
  async (query) => {
    const { cpu } = await query.dataOf(generalInfo);
    const current = cpu.frequency_mhz && cpu.frequency_mhz / 1000;
    return {
      name: cpu.model && shortCpuModel(cpu.model),
      cores: cpu.cores,
      current,
      max: gigahertz(query, "cpuinfo_max_freq"),
    };
  },
  {
    cpu: [
      "The CPU's model, cores and frequency",
      ({ name, cores, current, max }) => {
        const speed = max ?? current;
        return textValue(words(name, cores ? `(${cores})` : null, speed ? `@ ${fixed(speed, 2)} GHz` : null));
      },
    ],
    "cpu.name": ["The CPU's model", ({ name }) => textValue(name)],
    "cpu.nproc": ["Logical CPUs online", ({ cores }) => numberValue(cores)],
    "cpu.freq": [
      "The top frequency in GHz, or else the current one",
      ({ max, current }, { display }) => fractionValue(max ?? current, display),
    ],
    "cpu.freq.current": [
      "The current frequency in GHz",
      ({ current }, { display }) => fractionValue(current, display),
    ],
    "cpu.freq.max": ["The top frequency in GHz", ({ max }, { display }) => fractionValue(max, display)],
    "cpu.freq.min": [
      "The lowest frequency in GHz",
      (_, query) => fractionValue(gigahertz(query, "cpuinfo_min_freq"), query.display),
    ],
    "cpu.freq.bios_limit": [
      "The firmware's limit in GHz",
      (_, query) => fractionValue(gigahertz(query, "bios_limit"), query.display),
    ],
  },
);

const hostFields = fieldsFrom(({ host }) => askSystemInformation(host, "system"), {
  "system.host": [
    "The machine's vendor and model",
    (system) => textValue(words(stated(system.manufacturer), stated(system.model), stated(system.version))),
  ],
  "system.host.name": ["The machine's model", ({ model }) => textValue(stated(model))],
  "system.host.version": ["The model's version", ({ version }) => textValue(stated(version))],
  "system.host.vendor": ["The machine's vendor", ({ manufacturer }) => textValue(stated(manufacturer))],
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
    gpu: ["The GPU's vendor and model", (gpu) => textValue(words(shortVendor(gpu?.vendor), gpu?.model))],
    "gpu.name": ["The GPU's model", (gpu) => textValue(stated(gpu?.model))],
    "gpu.vendor": ["The GPU's vendor", (gpu) => textValue(stated(gpu?.vendor))],
    "gpu.vendor.short": ["The vendor's short name", (gpu) => textValue(shortVendor(gpu?.vendor))],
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
    (battery) => (battery ? textValue([battery.charge ?? "", ` [${battery.status}]`]) : UNSET),
  ],
  "battery.name": ["The battery's model", (battery) => textValue(stated(battery?.model))],
  "battery.status": ["Charging, Discharging or On mains", (battery) => textValue(battery?.status)],
  "battery.perc": ["The charge, in colour", (battery) => textValue(battery?.charge, battery?.percent)],
  "battery.capacity": ["The charge in percent, as a number", (battery) => numberValue(battery?.percent)],
  "battery.technology": ["The battery's chemistry", (battery) => textValue(stated(battery?.type))],
  "battery.manufacturer": ["The battery's maker", (battery) => textValue(stated(battery?.manufacturer))],
});

const hottest = (label: string) => async (query: Query) => {
  const readings = (await query.dataOf(temperature)).filter((reading) => reading.label.startsWith(label));
  const values = readings.flatMap(({ celsius }) => celsius ?? []);
  return values.length > 0 ? Math.max(...values) : null;
};

export const HARDWARE_FIELDS = [
  ...hostFields,
  ...cpuFields,
  ...temperatureFields("cpu.temp", "CPU", hottest("CPU")),
  ...gpuFields,
  ...batteryFields,
  ...temperatureFields("battery.temp", "battery", hottest("Battery")),
];
