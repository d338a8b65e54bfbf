import type { Host } from "../../host/host.ts";
import { sampleTwice } from "../../host/rates.ts";
import { unitCounter, unitMemory, unitsInState, withManager } from "../services/systemd.ts";
import type { Consumer } from "./data.ts";
import type { ProcessesOptions } from "./index.ts";
import { leaders } from "./ranking.ts";

/** The figures are systemd's own, as in `systemctl status`. */
export function topUnits(host: Host, options: ProcessesOptions): Promise<Omit<Consumer, "memory_ratio">[]> {
  return withManager(host, "system", async (bus) => {
    const units = (await unitsInState(bus, "running")).filter(({ id }) => /\.(?:service|scope)$/.test(id));
    const readTimes = async () =>
      new Map(
        await Promise.all(
          units.map(async (unit) => [unit.id, await unitCounter(bus, unit, "CPUUsageNSec")] as const),
        ),
      );
    const [memory, times] = await Promise.all([
      Promise.all(units.map((unit) => unitMemory(bus, unit))),
      options.top_cpu > 0 ? sampleTwice(host, "cpu", "unit times", readTimes) : null,
    ]);
    const coresOf = (id: string) => {
      const spent = (times?.after.get(id) ?? Number.NaN) - (times?.before.get(id) ?? Number.NaN);
      return times && spent >= 0 ? spent / 1e9 / times.seconds : null;
    };
    const consumers = units.map(({ id }, index) => ({
      name: id.replace(/\.service$/, ""),
      pid: null,
      user: null,
      memory_bytes: memory[index] ?? null,
      cpu_cores: coresOf(id),
    }));
    if (consumers.every((each) => each.memory_bytes === null && each.cpu_cores === null))
      throw new Error("systemd keeps no account of its units");
    return leaders(
      consumers,
      options,
      (each) => each.memory_bytes,
      (each) => each.cpu_cores,
    );
  });
}
