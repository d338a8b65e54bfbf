import { conditionalColour, yellowThenRed } from "../../config/level-option.ts";
import { CORES, COUNT, SHARE } from "../../config/measures.ts";
import { object } from "../../config/object-option.ts";
import { choice, integer, type ValueOf } from "../../config/option.ts";
import { SHARED_OPTIONS } from "../section-options.ts";

export const processesOptions = object("What uses the most memory and CPU, and zombies.", {
  by: choice("Lists processes, or systemd's units.", "process", ["process", "unit"]),
  top_memory: integer("How many to show for their memory.", 3, 0, 1000),
  top_cpu: integer(
    "How many to show for their CPU use, which takes 200 ms to measure; 0 for none.",
    3,
    0,
    1000,
  ),
  memory: conditionalColour(
    "Levels for the memory of each process or unit, as a share of the machine's.",
    SHARE,
    "default",
    yellowThenRed(0.8, 0.9),
  ),
  cpu: conditionalColour("Levels for the CPU use, where 1 is one core.", CORES, "default", [
    { min: 0.9, colour: "Cyan", severity: null },
  ]),
  zombies: conditionalColour("Levels for the number of zombies.", COUNT, "default", yellowThenRed(5, 500)),
  ...SHARED_OPTIONS,
});

export type ProcessesOptions = ValueOf<typeof processesOptions>;
