import { type Finding, finding } from "../../model/finding.ts";
import type { ViewContext } from "../../model/source.ts";
import { type Arrays, type DiskArray, gradeOf } from "../../probes/disk-array.ts";
import { type Block, type Column, moreNote, note, worstItems } from "../../render/blocks.ts";
import type { Display } from "../../render/display.ts";
import { levelSeverity, levelText } from "../../render/levels.ts";
import type { Content } from "../../render/text.ts";
import type { RaidOptions } from "./index.ts";

const COLUMNS: Column[] = [
  { header: "Array", overflow: "cut" },
  { header: "Level", dropOrder: 1 },
  { header: "State", overflow: "cut" },
];

const PREDICATES = {
  healthy: "is healthy",
  errors: "has a disk with errors",
  degraded: "is degraded",
  damaged: "has lost data",
  inactive: "is inactive",
  failed: "has failed",
};

function condition({ state, disks, working_disks, activity, progress }: DiskArray): string {
  const count = disks === working_disks ? "" : ` (${working_disks} of ${disks} disks)`;
  const work = [activity, progress !== null && `${Math.floor(progress * 100 + 1e-9)}% done`]
    .filter(Boolean)
    .join(", ");
  if (state === "healthy" && activity !== null && activity !== "checking") return `is ${work}`;
  return `${PREDICATES[state]}${count}${activity === null ? "" : `, ${work}`}`;
}

export function stateText(array: DiskArray, options: RaidOptions, display: Display): Content {
  return levelText(condition(array).replace(/^(?:is|has) /, ""), options, gradeOf(array), display.color);
}

export function hasNews({ arrays, errors }: Arrays): boolean {
  return errors.length > 0 || arrays.some((array) => gradeOf(array) > 0);
}

export function view({ arrays, errors }: Arrays, options: RaidOptions, { display }: ViewContext): Block[] {
  const { shown, hidden } = worstItems(arrays, options.max_rows, gradeOf);
  const rows = shown.map((array) => [array.name, array.level ?? "-", stateText(array, options, display)]);
  return [{ kind: "table", columns: COLUMNS, rows }, ...moreNote(hidden), ...errors.map(note)];
}

export function alerts({ arrays }: Arrays, options: RaidOptions): Finding[] {
  return arrays.flatMap((array) =>
    finding(
      levelSeverity(options, gradeOf(array)),
      () => `${array.level === "zfs" ? "pool" : "array"} ${array.name} ${condition(array)}`,
    ),
  );
}

export function unknowns({ errors }: Arrays): string[] {
  return errors;
}
