import type { Host } from "../../host/host.ts";
import { askSystemInformation } from "../../host/system-information.ts";
import type { Reading } from "./data.ts";

export async function collectPortably(host: Host): Promise<Reading[]> {
  const { main, cores, chipset } = await askSystemInformation(host, "temperatures");
  const readings = [
    { label: "CPU", celsius: main, chip: "cpu", sensor: "main" },
    ...cores.map((celsius, core) => ({
      label: `CPU core ${core}`,
      celsius,
      chip: "cpu",
      sensor: `Core ${core}`,
    })),
    { label: "Chipset", celsius: chipset ?? null, chip: "chipset", sensor: "chipset" },
  ];
  return readings.filter(({ celsius }) => celsius !== null && celsius > 0);
}
