import { entriesIn, namesIn } from "../../config/named-option.ts";
import { yieldToEventLoop } from "../../host/deadline.ts";
import { Absent, describeError, errorCode, NeedsRoot } from "../../host/errors.ts";
import { realFiles } from "../../host/files.ts";
import { expandGlob, isGlob } from "../../host/glob.ts";
import type { Host } from "../../host/host.ts";
import { readUserFile } from "../../host/user-files.ts";
import { type Nameable, withDisplayName } from "../../model/display-name.ts";
import { DAY_MS, isoTime } from "../../render/time.ts";
import { groupBy } from "../../util/lists.ts";
import { type CertificatesOptions, USUAL_PATH } from "./options.ts";

export interface Certificate extends Nameable {
  path: string;
  /** The key in `paths` whose settings it has. */
  listed_as?: string;
  /** The common name, or else the first alternative one. */
  name: string | null;
  not_before: string | null;
  not_after: string | null;
  /** Negative once it has expired. */
  days_left: number | null;
  /** Why there is no certificate to speak of. */
  reason: string | null;
}

export const NOT_IN_TIME = "not all read in time";

const MAX_FILE_BYTES = 1024 * 1024;

type Found = Certificate & { fingerprint?: string };

function problem(path: string, reason: string): Found {
  return { path, name: null, not_before: null, not_after: null, days_left: null, reason };
}

/** A wildcard also catches keys, notes and directories, which are passed over. */
async function readCertificate(host: Host, path: string, isMatch: boolean): Promise<Found[]> {
  try {
    const bytes = await readUserFile(host, path, MAX_FILE_BYTES);
    const leaf = (await import("../../probes/upkeep/certificate.ts")).leafOf(bytes);
    if (!leaf && bytes.includes("CERTIFICATE-----")) return [problem(path, "the certificate is damaged")];
    if (!leaf) return isMatch ? [] : [problem(path, "not a certificate")];
    const { name, notBefore, notAfter, fingerprint } = leaf;
    const days_left = Math.floor((notAfter - host.now()) / DAY_MS);
    const dates = { not_before: isoTime(notBefore), not_after: isoTime(notAfter), days_left };
    return [{ path, name, ...dates, reason: null, fingerprint }];
  } catch (error) {
    const code = errorCode(error) ?? "";
    if (code === "ENOENT" && !host.mounts.blockingMountOn(path) && realFiles.hasEntry(path))
      return [problem(path, "the link leads nowhere")];
    const isNoFile = ["ENOENT", "ENOTDIR", "EISDIR"].includes(code);
    return isMatch && isNoFile ? [] : [problem(path, describeError(error))];
  }
}

async function certificatesAt(host: Host, pattern: string): Promise<Found[]> {
  if (!isGlob(pattern)) return readCertificate(host, pattern, false);
  const found: Found[] = [];
  const unreadable = (directory: string, error: unknown) =>
    void found.push(problem(directory, describeError(error)));
  for (const path of await expandGlob(host, pattern, unreadable)) {
    await yieldToEventLoop();
    if (host.deadline.expired) return [...found, problem(pattern, NOT_IN_TIME)];
    found.push(...(await readCertificate(host, path, true)));
  }
  return found;
}

async function usualCertificates(host: Host): Promise<Found[]> {
  const found = await certificatesAt(host, host.files.locate(USUAL_PATH));
  if (found.length === 0) throw new Absent(`nothing matches ${USUAL_PATH}; set "paths"`);
  if (found.every(({ reason }) => reason === "permission denied")) throw new NeedsRoot();
  return found;
}

async function chosenCertificates(host: Host, given: string): Promise<Found[]> {
  const pattern = host.besideConfig(given);
  const found = await certificatesAt(host, pattern).catch((error) => [
    problem(pattern, describeError(error)),
  ]);
  return found.length > 0 ? found : [problem(pattern, "no certificate matches")];
}

async function listedCertificates(host: Host, { paths, show_others }: CertificatesOptions): Promise<Found[]> {
  const isUsual = namesIn(paths).join("\n") === USUAL_PATH;
  if (!isUsual) host.requireTrustedConfig();
  const lists = entriesIn(paths).map(async ([given, { display_name }]) => {
    const found = await (isUsual ? usualCertificates(host) : chosenCertificates(host, given));
    if (Array.isArray(paths)) return found;
    // A wildcard's matches must still be told apart.
    const nameOf = ({ name, path }: Found) =>
      display_name && found.length > 1 ? `${display_name}: ${name ?? path}` : display_name;
    return found.map((each) => withDisplayName({ ...each, listed_as: given }, nameOf(each)));
  });
  const others = show_others && !isUsual ? [usualCertificates(host).catch(noneIfAbsent)] : [];
  return (await Promise.all([...lists, ...others])).flat();
}

function noneIfAbsent(error: unknown): Found[] {
  if (error instanceof Absent) return [];
  throw error;
}

export async function collect(host: Host, options: CertificatesOptions): Promise<Certificate[]> {
  const found = await listedCertificates(host, options);
  // A file that is named by itself keeps its settings, even if an earlier wildcard matches it.
  const distinct = [...groupBy(found, ({ fingerprint, path }) => fingerprint ?? path).values()].flatMap(
    (copies) => copies.find(({ listed_as }) => listed_as && !isGlob(listed_as)) ?? copies.slice(0, 1),
  );
  return distinct.map(({ fingerprint: _, ...certificate }) => certificate);
}
