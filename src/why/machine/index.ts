import { explainer } from "../explainer.ts";

export const MACHINE_EXPLAINERS = [
  explainer(
    ["memory", "swap", "pressure"],
    "The largest processes and units, who is swapped out, memory that no process holds, and what waits on I/O",
    () => import("./memory.ts"),
  ),
  explainer(
    ["load"],
    "How many threads can run and how many wait on I/O, the busiest processes and units, where in the kernel the others wait, and the steal",
    () => import("./load.ts"),
  ),
  explainer(
    ["steal"],
    "The steal just now and since the boot, and the busiest processes",
    () => import("./steal.ts"),
  ),
  explainer(
    ["process", "unit-memory"],
    "The memory, swap and CPU of its processes; for a unit, its limit and log too",
    () => import("./process.ts"),
  ),
  explainer(["zombies"], "The parents that have not collected them", () => import("./zombies.ts")),
  explainer(
    ["oom"],
    "The victim, its unit, the limit that it met, who held the memory then, the unit's limit now, and earlier kills",
    () => import("./oom.ts"),
  ),
  explainer(
    ["kernel"],
    "The logged lines, with the disk's serial number or the start of the call trace",
    () => import("./kernel.ts"),
  ),
  explainer(["ecc"], "The memory modules that have errors, by their labels", () => import("./ecc.ts")),
  explainer(
    ["boot"],
    "The last 12 lines of the boot before, and a crash dump if the kernel left one",
    () => import("./boot.ts"),
  ),
  explainer(
    ["missing"],
    "Each thing that is gone, and how it was set up: a mount's source, an address's link, a disk's serial number",
    () => import("./missing.ts"),
  ),
  explainer(
    ["shutdown"],
    "When and as whom it was asked for, its message, and who is logged in",
    () => import("./shutdown.ts"),
  ),
  explainer(["temperature"], "Fans, throttling and the busiest units", () => import("./temperature.ts")),
  explainer(["power"], "The flags of a Raspberry Pi's firmware", () => import("./power.ts")),
  explainer(
    ["table"],
    "The setting behind the limit, and the programs, addresses or ports that fill the table",
    () => import("./table.ts"),
  ),
  explainer(
    ["clock"],
    "Which time daemon runs, its log, and what it says of its servers",
    () => import("./clock.ts"),
  ),
];
