// The queues of Postfix and Exim, read from their files, so that this works while the server is down.

import { basename } from "node:path";
import { isOrdinaryUser } from "../../host/accounts.ts";
import { Absent, errorCode, NeedsRoot, orNull } from "../../host/errors.ts";
import type { SystemFiles } from "../../host/files.ts";
import type { Host } from "../../host/host.ts";
import { inspectEntry } from "../../host/path-walk.ts";
import { filesBelow, readEntry } from "../../host/spool.ts";

interface Envelope {
  arrivedAt: number;
  isBounce: boolean;
  /** The account that handed it to sendmail. */
  uid?: number;
}

export interface Mail extends Envelope {
  id: string;
  /** Where the server notes why it could not deliver this mail. */
  log: string;
}

export interface MailQueue {
  server: "postfix" | "exim";
  /** The command that lists it. */
  listing: string;
  mails: Mail[];
  /** Why `mails` may not be all. */
  gap: string | null;
}

const HEAD_BYTES = 4096;
const STUCK_MS = 6 * 3_600_000;
/** Any server that takes mail from outside has some bounces that nobody will accept. */
const FEW_BOUNCES = 20;

/** The first such header is Postfix's own. */
function postfixSubmitter(head: Buffer): number | undefined {
  const uid = /Received: (?:by \S+ \([^,()]+, from userid (\d+)\))?/.exec(head.toString("latin1"))?.[1];
  return uid ? Number(uid) : undefined;
}

/** A record is a letter, a length in groups of 7 bits, and the data. T has the arrival, and S the sender. */
function postfixEnvelope(head: Buffer): Envelope | null {
  let arrivedAt = Number.NaN;
  for (let at = 0; at < head.length; ) {
    const type = String.fromCharCode(head[at++] ?? 0);
    let length = 0;
    for (let weight = 1, byte = 0x80; byte & 0x80; weight *= 128) {
      byte = head[at++] ?? 0;
      length += (byte & 0x7f) * weight;
    }
    if (type === "T") arrivedAt = Number.parseInt(head.toString("latin1", at, at + length), 10) * 1000;
    if (type === "S")
      return arrivedAt > 0 ? { arrivedAt, isBounce: length === 0, uid: postfixSubmitter(head) } : null;
    at += length;
  }
  return arrivedAt > 0 ? { arrivedAt, isBounce: false } : null;
}

/** The second line has the account, the third the sender, and the fourth the arrival. */
function eximEnvelope(head: Buffer): Envelope | null {
  const [, uid, sender, seconds] =
    /^.*\n(?:.* (\d+) \d+|.*)\n<(.*)>\n(\d+) /.exec(head.toString("latin1")) ?? [];
  return seconds
    ? { arrivedAt: Number(seconds) * 1000, isBounce: sender === "", uid: Number(uid ?? 0) }
    : null;
}

const SERVERS = {
  postfix: {
    // Mail in "hold" waits because the admin wants it to.
    folders: ["deferred", "maildrop", "active", "incoming"],
    // Postfix sets this bit once it has the whole mail. A cron job can write to sendmail for days.
    isMail: (files: SystemFiles, path: string) => ((inspectEntry(files.locate(path))?.mode ?? 0) & 0o100) > 0,
    envelope: postfixEnvelope,
    logOf: (path: string) => path.replace("/deferred/", "/defer/"),
  },
  exim: {
    folders: ["input"],
    isMail: (_: SystemFiles, path: string) => path.endsWith("-H"),
    envelope: eximEnvelope,
    logOf: (path: string) => path.replace("/input/", "/msglog/").slice(0, -2),
  },
};

function scan(host: Host, server: MailQueue["server"], spools: string[], mostFiles: number) {
  const { files } = host;
  const { folders, isMail, envelope, logOf } = SERVERS[server];
  const mails: Mail[] = [];
  let gap: string | null = null;
  let seen = 0;
  for (const folder of spools.flatMap((spool) => folders.map((name) => `${spool}/${name}`))) {
    if (host.mayHang(folder)) return { mails, gap: "is on a network or FUSE mount" };
    for (const path of filesBelow(files, folder)) {
      if (++seen > mostFiles) return { mails, gap: `has more than ${mostFiles} files` };
      if (!isMail(files, path)) continue;
      try {
        const found = envelope(readEntry(files, path, HEAD_BYTES));
        if (found) mails.push({ ...found, id: basename(path, "-H"), log: logOf(path) });
        else gap = "has a file that cannot be parsed";
      } catch (error) {
        if (errorCode(error) !== "ENOENT") gap = "has a file that cannot be read";
      }
    }
  }
  return { mails, gap };
}

function postfixSpools({ files }: Host): string[] {
  const config = files.read("/etc/postfix/main.cf", 256 * 1024) ?? "";
  const stated = [...config.matchAll(/^queue_directory\s*=\s*(\/[^\s$]+)\s*$/gm)].at(-1)?.[1];
  // postmulti names further instances so.
  const others = /^multi_instance_directories\s*=\s*\//m.test(config)
    ? files.list("/var/spool").filter((name) => name.startsWith("postfix-"))
    : [];
  return [stated ?? "/var/spool/postfix", ...others.map((name) => `/var/spool/${name}`)];
}

/** The queue of each mail server that is installed. What a removed one has left is not looked at. */
export function readMailQueues(host: Host, mostFiles = 2000): MailQueue[] {
  const isInstalled = (name: string) => host.files.exists(`/usr/sbin/${name}`);
  const [hasPostfix, exim] = [isInstalled("postqueue"), ["exim4", "exim"].find(isInstalled)];
  if (!hasPostfix && !exim) throw new Absent("there is neither Postfix nor Exim");
  if (host.uid !== 0) throw new NeedsRoot();
  const queueOf = (server: MailQueue["server"], listing: string, spools: string[]) => ({
    server,
    listing,
    ...scan(host, server, spools, mostFiles),
  });
  return [
    ...(hasPostfix ? [queueOf("postfix", "postqueue -p", postfixSpools(host))] : []),
    ...(exim ? [queueOf("exim", `${exim} -bp`, [`/var/spool/${exim}`])] : []),
  ];
}

/** The mails that have waited too long, oldest first. */
export function stuckMails({ mails }: MailQueue, now: number): Mail[] {
  const old = mails.filter(({ arrivedAt }) => now - arrivedAt >= STUCK_MS);
  const own = old.filter(({ isBounce }) => !isBounce);
  const stuck = old.length - own.length > FEW_BOUNCES ? old : own;
  // Anyone can write to an address that never answers.
  const isOfOneUser = stuck.every(({ uid = 0 }) => isOrdinaryUser(uid) && uid === stuck[0]?.uid);
  return isOfOneUser ? [] : stuck.sort((a, b) => a.arrivedAt - b.arrivedAt);
}

/** What the server last said about its failure to deliver a mail. */
export function lastDeferral({ files }: Host, { log }: Mail): string | null {
  // The server's account owns these folders, and could make one a link.
  const spool = /^(.*)\/(?:defer|msglog)\//.exec(log)?.[1];
  if (!spool || files.resolve(log) !== files.resolve(spool) + log.slice(spool.length)) return null;
  const text = orNull(() => readEntry(files, log, 64 * 1024).toString()) ?? "";
  return [...text.matchAll(/(?:^reason=| defer \(-?\d+\):? ?)(.+)/gm)].at(-1)?.[1] ?? null;
}
