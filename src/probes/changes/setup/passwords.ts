import { Absent } from "../../../host/errors.ts";
import type { Host } from "../../../host/host.ts";
import { entryOf } from "../../../util/lists.ts";
import { activeLines, type Comparison, type Marks, markOf } from "./marks.ts";

const SHADOW = "/etc/shadow";
const MOST_ACCOUNTS = 10_000;
const [EMPTY, UNUSABLE] = ["empty", "none"];

/** A new password gets a new salt. The hash itself is left out, so no guess can be tested against what is stored. */
function saltMark(hash: string): string {
  if (hash === "") return EMPTY;
  if (/^\$2[a-z]?\$/.test(hash)) return markOf(hash.slice(0, -31));
  if (hash.startsWith("$")) return markOf(hash.slice(0, hash.lastIndexOf("$")));
  return /^[\w./]{13,}$/.test(hash) ? markOf(hash.slice(0, 2)) : UNUSABLE;
}

/** Whether it is locked, the salt, and the day of the last change, which tells of a tool that keeps the salt. */
function markOfRow(field: string, day: string): string {
  const hash = field.replace(/^!+/, "");
  const isLocked = hash !== field;
  return `${isLocked ? "locked" : "open"} ${saltMark(isLocked && hash === "" ? "*" : hash)} ${Number(day) || 0}`;
}

function whatHappened(old: string, mark: string): [action: string, told: string][] {
  const [[oldLock, oldSalt, oldDay], [lock, salt, day]] = [old.split(" "), mark.split(" ")];
  if (salt === EMPTY) return oldSalt === EMPTY ? [] : [["password changed", "is now empty"]];
  if (salt === UNUSABLE) return oldSalt === UNUSABLE ? [] : [["locked", "was locked"]];
  if (oldSalt === UNUSABLE) return [["password changed", "was set"]];
  const changes: [string, string][] = [];
  if (salt !== oldSalt || (Number(oldDay) > 0 && Number(day) > Number(oldDay)))
    changes.push(["password changed", "was changed"]);
  if (lock !== oldLock)
    changes.push(lock === "locked" ? ["locked", "was locked"] : ["unlocked", "was unlocked"]);
  return changes;
}

/** An account that came or went is told of elsewhere. */
export function comparePasswords({ files }: Host, old: Marks | null): Comparison {
  if (!files.exists(SHADOW)) throw new Absent(`there is no ${SHADOW}`);
  const rows = activeLines(files.bytes(SHADOW).toString()).map((line) => line.split(":"));
  if (rows.length === 0) throw new Error(`${SHADOW} is empty`);
  // Where a name is there twice, the first row counts.
  const kept = rows.slice(0, MOST_ACCOUNTS).reverse();
  const marks = Object.fromEntries(
    kept.map(([name = "", hash = "*", day = ""]) => [name, markOfRow(hash, day)]),
  );
  const found = Object.entries(marks).flatMap(([name, mark]) =>
    whatHappened(entryOf(old ?? {}, name) ?? mark, mark).map(([action, told]) => ({
      subject: name,
      user: name,
      action,
      message: `${name}'s password ${told}`,
    })),
  );
  const gaps = rows.length > MOST_ACCOUNTS ? [`only the first ${MOST_ACCOUNTS} passwords are watched`] : [];
  return { marks, found, gaps };
}
