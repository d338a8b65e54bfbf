// The entries of a directory, by a handle from held-directory.ts or a location that only root can change.

import { lstatSync, opendirSync, readdirSync, readlinkSync, type Stats } from "node:fs";

export function allNames(handle: string): string[] {
  return readdirSync(handle);
}

/** Stops at one more than `most`, since a user's directory may hold millions. */
export function firstNames(handle: string, most: number): string[] {
  const directory = opendirSync(handle);
  const names: string[] = [];
  try {
    for (let entry = directory.readSync(); entry && names.length <= most; entry = directory.readSync())
      names.push(entry.name);
    return names;
  } finally {
    directory.closeSync();
  }
}

/** A link is not followed. */
export function entryStats(handle: string, name: string): Stats | undefined {
  return lstatSync(`${handle}/${name}`, { throwIfNoEntry: false });
}

export function entryTarget(handle: string, name: string): string {
  return readlinkSync(`${handle}/${name}`);
}
