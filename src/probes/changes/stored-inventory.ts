// The inventory as the change record keeps it: for how long each item has been there, and what a reboot took away.

import { DAY_MS } from "../../render/time.ts";
import { firstOfEach, isRecord } from "../../util/lists.ts";
import { isAsMuchMemory } from "../machine/inventory.ts";
import type { Inventory, Items, Part, Parts } from "./inventory.ts";
import type { Item } from "./item.ts";

/** `streak` counts the samples in a row that found it up. Below 0 it counts those that have not found it at all. */
export type Tracked<Name extends Part> = Items[Name] & { streak: number };

/** It was up before a reboot, and has not been seen since. */
export type Awaited<Name extends Part = Part> = {
  [Each in Name]: {
    part: Each;
    item: Items[Each];
    /** How many of its group there were. */
    among: number;
    /** When the boot that lost it was first seen. */
    since: number;
  };
}[Name];

export interface StoredInventory {
  boot: string;
  /** How many samples this boot has had. */
  samples: number;
  parts: { [Name in Part]?: Tracked<Name>[] };
  /** The parts that the last sample could not read. They keep their items. */
  unread: Part[];
  gaps: Inventory["gaps"];
  awaited: Awaited[];
}

type AnyTracked = Item & { streak: number };

const STEADY_SAMPLES = 3;
/** The checks are not made at every sample that is run by hand, so what has gone is kept for a few. */
const SAMPLES_KEPT = 4;
const MOST_AWAITED = 2000;
export const AWAITED_MS = 3 * DAY_MS;

export const NO_INVENTORY: StoredInventory = {
  boot: "",
  samples: 0,
  parts: {},
  unread: [],
  gaps: {},
  awaited: [],
};

const isUp = (item: Item) => !("isRunning" in item) || item.isRunning === true;
const isItem = (value: unknown) => isRecord(value) && typeof value.name === "string";
const listsOf = ({ parts }: StoredInventory) => Object.entries(parts) as [Part, AnyTracked[]][];

/** A record from before the inventory has none, and a damaged one starts again. */
export function validInventory(value: unknown): StoredInventory {
  const isList = (list: unknown) =>
    Array.isArray(list) && list.every((item) => isItem(item) && Number.isFinite(item.streak));
  const isValid =
    isRecord(value) &&
    typeof value.boot === "string" &&
    Number.isFinite(value.samples) &&
    Array.isArray(value.unread) &&
    isRecord(value.gaps) &&
    isRecord(value.parts) &&
    Object.values(value.parts).every(isList) &&
    Array.isArray(value.awaited) &&
    value.awaited.every((each) => isItem(each?.item) && Number.isFinite(each.since));
  return isValid ? (value as unknown as StoredInventory) : NO_INVENTORY;
}

/** What the last reading of each part found. */
export function presentItems(stored: StoredInventory): Partial<Parts> {
  return Object.fromEntries(
    listsOf(stored).map(([part, all]) => [part, all.filter(({ streak }) => streak >= 0)]),
  );
}

function countGroup(items: Item[], group: string | undefined): number {
  return new Set(items.flatMap((item) => (item.group === group && !item.isPassing ? item.name : []))).size;
}

/** What is still awaited from an earlier reboot stays so, and keeps its date. */
export function inBoot(stored: StoredInventory, boot: string, now: number): StoredInventory {
  if (stored.boot === boot) return stored;
  const steady = listsOf(stored).flatMap(([part, all]) => {
    const present = all.filter(({ streak }) => streak > 0);
    return present
      .filter(({ streak, isPassing }) => streak >= STEADY_SAMPLES && !isPassing)
      .map(
        (item) =>
          ({ part, item, among: item.group ? countGroup(present, item.group) : 0, since: now }) as Awaited,
      );
  });
  const awaited = firstOfEach([...stored.awaited, ...steady], ({ part, item }) => `${part} ${item.name}`);
  return { ...NO_INVENTORY, boot, awaited: awaited.slice(0, MOST_AWAITED) };
}

/** Whether it is there again, or another has taken its place. */
export function isBack(awaited: Awaited, found: Partial<Parts>): boolean {
  if (awaited.part === "memory") return (found.memory ?? []).some((now) => isAsMuchMemory(now, awaited.item));
  const { part, item, among } = awaited;
  const items: Item[] = found[part] ?? [];
  if (items.some((each) => each.name === item.name && isUp(each))) return true;
  return item.group !== undefined && countGroup(items, item.group) >= among;
}

function track(old: AnyTracked[], items: Item[], returned: Set<string>): AnyTracked[] {
  const streaks = new Map(old.map(({ name, streak }) => [name, Math.max(0, streak)]));
  const names = new Set(items.map(({ name }) => name));
  const present = items.map((item) => {
    // What has come back is expected after the next reboot too, however soon that follows.
    const streak = returned.has(item.name) ? STEADY_SAMPLES : (streaks.get(item.name) ?? 0) + 1;
    return { ...item, streak: isUp(item) ? Math.min(streak, STEADY_SAMPLES) : 0 };
  });
  const gone = old
    .filter(({ name, streak }) => !names.has(name) && streak > -SAMPLES_KEPT)
    .map((item) => ({ ...item, streak: Math.min(0, item.streak) - 1 }));
  return [...present, ...gone];
}

/** Takes in a reading of some parts, which is of the stored inventory's boot. */
export function withReading(stored: StoredInventory, found: Partial<Parts>, now: number): StoredInventory {
  const recent = stored.awaited.filter(({ since }) => Math.abs(now - since) < AWAITED_MS);
  const back = new Set(recent.filter((each) => isBack(each, found)));
  const read = (Object.entries(found) as [Part, Item[] | null][]).flatMap(([part, items]) => {
    const returned = new Set([...back].flatMap((each) => (each.part === part ? each.item.name : [])));
    return items ? [[part, track(stored.parts[part] ?? [], items, returned)]] : [];
  });
  return {
    ...stored,
    parts: { ...stored.parts, ...Object.fromEntries(read) },
    awaited: recent.filter((each) => !back.has(each)),
  };
}
