// What the sources of access and set-up have in common.

import { createHash } from "node:crypto";
import type { SystemFiles } from "../../../host/files.ts";
import { pathAndParents } from "../../../host/mounts.ts";
import { someOf } from "../../../render/prose.ts";

/** A source's snapshot: for each thing that it watches, a short text that changes when the thing does. */
export type Marks = Record<string, string>;

/** The mark of a thing that has never been read. Its first reading is no change. */
export const UNKNOWN = "?";

export interface Difference {
  subject: string;
  action: string;
  message: string;
  /** For root's eyes alone. */
  privateDetail?: string;
  /** Who could have caused it without being root. */
  user?: string;
}

export interface Comparison {
  marks: Marks;
  found: Difference[];
  gaps: string[];
  /** Some differences are left for a later sample to judge. */
  isPutOff?: boolean;
}

/** 96 bits of SHA-256. */
export function markOf(content: string | Buffer): string {
  return createHash("sha256").update(content).digest("base64url").slice(0, 16);
}

/** The lines that count, without comments and the spaces around them. */
export function activeLines(text: string, comment = /^#/): string[] {
  return text
    .split("\n")
    .map((line) => line.trim())
    .filter((line) => line !== "" && !comment.test(line));
}

/** One gap for all, so that users cannot multiply them. */
export function unreadGap(what: string, names: string[]): string[] {
  return names.length > 0 ? [`${what} ${someOf([...new Set(names)])} could not be read`] : [];
}

export function isListable(mode: number): boolean {
  return (mode & 0o005) === 0o005;
}

/** The outermost directory above a file that other users may not list. */
export function closedDirectoryOf(
  path: string,
  isClosed: (directory: string) => boolean,
): string | undefined {
  return [...pathAndParents(path)].slice(1).findLast(isClosed);
}

/** A change to one of the system's files, which names no more of it than any user could see. */
export function fileDifference(files: SystemFiles, path: string, action: string, told: string): Difference {
  const closed = closedDirectoryOf(path, (directory) => !isListable(files.stat(directory)?.mode ?? 0));
  return closed
    ? { subject: closed, action, message: `${told} in ${closed}`, privateDetail: path }
    : { subject: path, action, message: `${told} in ${path}` };
}
