const PART_NAMES: [RegExp, string][] = [
  [/^x86_pkg_temp$/, "CPU package"],
  [/^(?:coretemp|k8temp|k10temp|zenpower|cpu\d*(?:_thermal)?|bcm2835_thermal|tcpu)$/, "CPU"],
  [/^soc(?:_thermal)?$/, "SoC"],
  [/^(?:amdgpu|radeon|nouveau|i915|xe|gpu(?:_thermal)?)$/, "GPU"],
  [/^acpitz$/, "Mainboard (ACPI)"],
  [/^pch_/, "Chipset"],
  [/^(?:iwlwifi|mt79|ath1\dk)/, "Wi-Fi"],
  [/^(?:jc42|spd5118)$/, "Memory module"],
  [/^(?:mlx\d|bnxt_en|i350bb|r8169|tg3)/, "Network card"],
  [/^bat\d*$/, "Battery"],
];

const MAINBOARD_CHIPS = /^(?:nct\d|it8\d|w83|f71)/;
const MAINBOARD_SENSORS: Record<string, string> = { SYSTIN: "Mainboard", CPUTIN: "CPU socket" };

export function isMainboardChip(chip: string): boolean {
  return MAINBOARD_CHIPS.test(chip);
}

/** hwmon spells a thermal zone's name with `_` for `-`. */
export function chipKey(name: string): string {
  return name.toLowerCase().replaceAll("-", "_");
}

/** A name that a person understands. `device` is the disk that the chip sits on, if any. */
export function sensorLabel(chip: string, given: string | null, device: string | null): string {
  const part = PART_NAMES.find(([pattern]) => pattern.test(chipKey(chip)))?.[1];
  if (device) return !given || given === "Composite" ? device : `${device} ${given.toLowerCase()}`;
  if (given === null) return part ?? chip.replace(/[-_]thermal$/, "");
  if (isMainboardChip(chip)) return MAINBOARD_SENSORS[given] ?? `Mainboard ${given}`;
  if (given.startsWith("Package id ")) return "CPU package";
  if (part === "CPU")
    return /^T(?:ctl|die)$/.test(given)
      ? `CPU (${given})`
      : `CPU ${given.replace("Tccd", "die ").toLowerCase()}`;
  return `${part ?? chip} ${given}`;
}

/** Tells equal labels apart with `#1`, `#2` and so on. */
export function numberRepeats<Item extends { label: string }>(items: Item[]): Item[] {
  const totals = new Map<string, number>();
  const numbered = items.map((item) => {
    totals.set(item.label, (totals.get(item.label) ?? 0) + 1);
    return { item, number: totals.get(item.label) };
  });
  return numbered.map(({ item, number }) =>
    totals.get(item.label) === 1 ? item : { ...item, label: `${item.label} #${number}` },
  );
}

export function isCore(reading: { sensor: string }): boolean {
  return /^Core \d+$/.test(reading.sensor);
}
