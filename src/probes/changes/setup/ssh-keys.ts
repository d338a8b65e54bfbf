import { createHash } from "node:crypto";
import { Absent, orNull } from "../../../host/errors.ts";
import { isGlob } from "../../../host/glob.ts";
import { readWithoutTrust, unlessMissing, withPath } from "../../../host/held-directory.ts";
import type { Host } from "../../../host/host.ts";
import { someOf } from "../../../render/prose.ts";
import { entryOf, firstOfEach } from "../../../util/lists.ts";
import { keyFiles } from "./key-files.ts";
import {
  activeLines,
  type Comparison,
  type Difference,
  type Marks,
  markOf,
  UNKNOWN,
  unreadGap,
} from "./marks.ts";

const MAX_ROOT_BYTES = 1024 * 1024;
const MAX_USER_BYTES = 128 * 1024;
const MOST_ACCOUNTS = 2000;
/** Each account has an equal share of these. One with more keys gets one digest for them all. */
const MOST_KEYS = 8000;
const MOST_KEYS_EACH = 200;
const MANY = "many";
const MOST_COMMENT_LENGTH = 60;
const KEY = /(?:^|[ \t])(?:ssh|ecdsa|sk|rsa|webauthn)-[\w@.-]{1,60}[ \t]+(AAAA[\w+/]+=*)(?:[ \t]|$)/;

/** A key's fingerprint, and a digest of the options on each line that has it. */
type Keys = Map<string, string>;

function parseKeys(lines: string[]): { keys: Keys; comments: Map<string, string> } {
  const [keys, comments] = [new Map<string, string>(), new Map<string, string>()];
  for (const line of new Set(lines)) {
    // What looks like a key inside a quoted option is none.
    const match = KEY.exec(line.replace(/"(?:\\"|[^"])*"?/g, (quoted) => '"'.repeat(quoted.length)));
    if (!match) continue;
    const blob = Buffer.from(match[1] ?? "", "base64");
    const fingerprint = createHash("sha256").update(blob).digest("base64").replace(/=+$/, "");
    const options = markOf(line.slice(0, match.index).trim());
    const earlier = keys.get(fingerprint) ?? options;
    keys.set(fingerprint, earlier === options ? options : markOf(earlier + options));
    comments.set(fingerprint, line.slice(match.index + match[0].length).slice(0, MOST_COMMENT_LENGTH));
  }
  return { keys, comments };
}

/** Null where there were too many to list. */
function keysIn(mark: string): Keys | null {
  const listed = mark.split(" ").slice(1);
  return listed[0] === MANY ? null : new Map(listed.map((key) => key.split(":") as [string, string]));
}

function differences(name: string, old: Keys, keys: Keys, comments: Map<string, string>): Difference[] {
  const tell = (action: string, prints: string[], one: string, several: string): Difference[] => {
    if (prints.length === 0) return [];
    const privateDetail = someOf(
      prints.map((print) => `SHA256:${print} ${comments.get(print) ?? ""}`.trim()),
      5,
    );
    return [
      {
        subject: name,
        user: name,
        action,
        message: `${name} ${prints.length > 1 ? several : one}`,
        privateDetail,
      },
    ];
  };
  const added = [...keys.keys()].filter((print) => !old.has(print));
  const removed = [...old.keys()].filter((print) => !keys.has(print));
  const changed = [...keys.keys()].filter((print) => old.has(print) && old.get(print) !== keys.get(print));
  return [
    ...tell("key added", added, "has a new SSH key", `has ${added.length} new SSH keys`),
    ...tell(
      "key changed",
      changed,
      "has an SSH key with changed options",
      `has ${changed.length} SSH keys with changed options`,
    ),
    ...tell("key removed", removed, "lost an SSH key", `lost ${removed.length} SSH keys`),
  ];
}

/** An account's mark is a digest of its files' lines, and then its keys. It is empty if there are no lines. */
function compareAccount(name: string, old: string, text: string, share: number): [string, Difference[]] {
  const lines = activeLines(text);
  const whole = lines.length > 0 ? markOf(lines.join("\n")) : "";
  if (whole === old.split(" ", 1)[0]) return [old, []];
  const parsed = lines.length > share ? null : parseKeys(lines);
  const listed = parsed ? [...parsed.keys].map((key) => key.join(":")) : [MANY];
  const [mark, before] = [[whole, ...listed].join(" "), keysIn(old)];
  if (old === UNKNOWN) return [mark, []];
  if (parsed && before) return [mark, differences(name, before, parsed.keys, parsed.comments)];
  return [
    mark,
    [{ subject: name, user: name, action: "key changed", message: `${name}'s SSH keys were changed` }],
  ];
}

export async function compareKeys(host: Host, old: Marks | null): Promise<Comparison> {
  const all = firstOfEach(await keyFiles(host), ({ name }) => name);
  // An empty /etc/passwd is one that is being rewritten, and the source of accounts complains of it.
  if (all.length === 0) throw new Absent("there are no accounts");
  const share = Math.min(MOST_KEYS_EACH, Math.floor(MOST_KEYS / Math.min(all.length, MOST_ACCOUNTS)));
  const marks = new Map<string, string>();
  const found: Difference[] = [];
  const unread: string[] = [];
  for (const [index, { name, uid, home, files }] of all.entries()) {
    const before = old ? (entryOf(old, name) ?? "") : UNKNOWN;
    const read = () => {
      const limit = uid === 0 ? MAX_ROOT_BYTES : MAX_USER_BYTES;
      const contents = files.flatMap((file) => readWithoutTrust(host, file, limit) ?? []);
      // A home that is not mounted has lost no keys.
      const isAway = () => unlessMissing(() => withPath(host, home, () => true)) === null;
      return contents.length === 0 && before.includes(" ") && isAway() ? null : contents.join("\n");
    };
    const text = index < MOST_ACCOUNTS && !files.some(isGlob) ? orNull(read) : null;
    if (text === null) unread.push(name);
    const [mark, changes] =
      text === null ? [before, []] : compareAccount(name, before, text, uid === 0 ? MOST_KEYS_EACH : share);
    if (mark) marks.set(name, mark);
    found.push(...changes);
  }
  return { marks: Object.fromEntries(marks), found, gaps: unreadGap("the SSH keys of", unread) };
}
