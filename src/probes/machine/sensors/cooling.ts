import type { SystemFiles } from "../../../host/files.ts";
import type { Host } from "../../../host/host.ts";

const HWMON = "/sys/class/hwmon";

/** A fan's chip can wait on its bus, so a child reads it. Those of suspended devices are left asleep. */
export async function readFans(host: Host): Promise<{ name: string; rpm: number }[]> {
  const { files } = host;
  const fans = files
    .list(HWMON)
    .map((chip) => `${HWMON}/${chip}`)
    .filter((chip) => files.readValue(`${chip}/device/power/runtime_status`) !== "suspended")
    .flatMap((chip) =>
      files.list(chip).flatMap((file) => {
        const fan = /^(fan\d+)_input$/.exec(file)?.[1];
        return fan ? { name: `${files.readValue(`${chip}/name`)} ${fan}`, file: `${chip}/${file}` } : [];
      }),
    );
  const readings = fans.map(async ({ name, file }) => {
    const rpm = Number.parseInt((await host.run("cat", [files.locate(file)])).stdout, 10);
    return Number.isNaN(rpm) ? [] : [{ name, rpm }];
  });
  return (await Promise.all(readings)).flat();
}

/** How often the first processor has slowed down for heat since the boot. Only Intel's count it. */
export function throttleCount(files: SystemFiles): number | null {
  return files.readNumber("/sys/devices/system/cpu/cpu0/thermal_throttle/package_throttle_count");
}
