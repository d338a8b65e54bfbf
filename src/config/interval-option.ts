import { object } from "./object-option.ts";
import { nullable, type Option, type ValueOf, withShorthand } from "./option.ts";
import { duration } from "./quantity-option.ts";

export function seconds(description: string): Option<number> {
  return duration(description, 2, { minimum: 0.001, maximum: 86_400 });
}

const kind = (what: string) => nullable(seconds(`Seconds between readings of ${what}.`));

const kinds = object(
  "Seconds between refreshes under --watch: one number, or one for each kind of data.",
  {
    other: seconds("Seconds between readings of everything that has no interval of its own."),
    cpu: kind("CPU use and frequency"),
    memory: kind("memory and swap"),
    temps: kind("temperatures"),
    disks: kind("storage and disk rates"),
    network: kind("network rates"),
    system: kind("load and uptime"),
  },
  { aliases: { networks: "network" } },
);

export type Intervals = ValueOf<typeof kinds>;

export const intervalOption = withShorthand(kinds, seconds(""), (other) => ({ ...kinds.fallback, other }));
