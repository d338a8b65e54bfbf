import { Absent, describeError, NeedsRoot } from "../../host/errors.ts";
import type { Host } from "../../host/host.ts";
import type { TlsEndpoint } from "../../host/tls-handshake.ts";
import { comparedDays, expiredAt, type Validity, validityOf, validityText } from "../../model/certificate.ts";
import { type Finding, levelFinding } from "../../model/finding.ts";
import type { CollectContext, ViewContext } from "../../model/source.ts";
import { boundAddresses } from "../../probes/network/bound-addresses.ts";
import { readSites, type ServedSite } from "../../probes/network/sites/certificates.ts";
import { askServer, endpointOf, namesOf } from "../../probes/network/sites/handshake.ts";
import { loadMarks, SERVERS } from "../../probes/network/sites/servers.ts";
import type { Levels } from "../../render/levels.ts";
import { firstOfEach } from "../../util/lists.ts";
import type { Previous } from "../check.ts";
import { certificateLevels, isAlarming } from "./site-certificates.ts";

export const section = "certificates";

/** What a handshake showed. It holds until the server reloads or the site's files change. */
interface Answer {
  unit: string;
  marks: number[];
  path: string;
  fingerprints: string;
  name: string;
  /** Set if the server presented an earlier issue of the file's certificate. */
  older?: Validity;
  failure?: string;
}

interface Served {
  table: Levels;
  /** By endpoint. The time of the last handshake outlasts its answer. */
  asked: Record<string, { at: number; answer?: Answer }>;
}

interface Target {
  key: string;
  site: ServedSite;
  endpoint: TlsEndpoint;
}

const PAUSE_MS = 60 * 60_000;
const MOST_HANDSHAKES = 10;
const MOST_FAILURES = 3;

const serverOf = ({ unit }: Answer) => SERVERS.find((server) => server.unit === unit);
const fingerprintsOf = ({ certificates }: ServedSite) =>
  certificates.map(({ fingerprint }) => fingerprint).join();

function marksOf(host: Host, unit: string): number[] {
  const server = SERVERS.find((each) => each.unit === unit);
  return host.once(`load marks of ${unit}`, () => (server ? loadMarks(host.files, server) : []));
}

function hasReloaded(host: Host, { unit, marks }: Answer): boolean {
  return marksOf(host, unit).some((mark, index) => mark > (marks[index] ?? 0));
}

/** One endpoint for each certificate of each server. A file that is itself near its end has its own alert. */
async function findTargets(host: Host, table: Levels): Promise<Target[]> {
  const { sites } = await readSites(host).catch((error: unknown) => {
    // The times of the last handshakes must outlast a server's stop.
    if (error instanceof Absent && !(error instanceof NeedsRoot)) return { sites: [] };
    throw error;
  });
  const sound = sites.filter(({ certificates }) =>
    certificates.every((file) => !isAlarming(validityOf(file), table, host.now())),
  );
  const bound = sound.length > 0 ? boundAddresses(host.files, "tcp") : [];
  const targets = sound.flatMap((site) => {
    const endpoint = endpointOf(site, bound);
    return endpoint ? { key: `${endpoint.address} ${endpoint.port} ${endpoint.name}`, site, endpoint } : [];
  });
  const distinct = firstOfEach(targets, ({ site }) => `${site.server.unit} ${fingerprintsOf(site)}`);
  return firstOfEach(distinct, ({ key }) => key);
}

async function ask(host: Host, { site, endpoint }: Target): Promise<Answer> {
  const { server, certificates } = site;
  const answer = {
    unit: server.unit,
    marks: marksOf(host, server.unit),
    path: certificates[0]?.path ?? "",
    fingerprints: fingerprintsOf(site),
    name: certificates[0]?.name ?? endpoint.name ?? endpoint.address,
  };
  try {
    const served = await askServer(host, site, endpoint);
    // A certificate for other names is another site's, and says nothing of this one.
    const isOlder = certificates.some(
      (file) =>
        served &&
        file.notAfter > served.notAfter &&
        namesOf(file).some((name) => namesOf(served).includes(name)),
    );
    return served && isOlder ? { ...answer, older: validityOf(served) } : answer;
  } catch (error) {
    const reason = describeError(error).split("\n")[0]?.slice(0, 100);
    return { ...answer, failure: `${server.name} on port ${endpoint.port}: ${reason}` };
  }
}

export async function collect(
  host: Host,
  previous: Previous<Served>,
  context: CollectContext,
): Promise<Served> {
  const [table, now, before] = [certificateLevels(context), host.now(), previous?.data.asked ?? {}];
  const isRecent = (at: number) => Math.abs(now - at) < PAUSE_MS;
  const asked: Served["asked"] = {};
  for (const [key, { at }] of Object.entries(before)) if (isRecent(at)) asked[key] = { at };

  const due: Target[] = [];
  for (const target of await findTargets(host, table)) {
    const { at = 0, answer: last } = before[target.key] ?? {};
    const answer =
      last?.fingerprints === fingerprintsOf(target.site) && !hasReloaded(host, last) ? last : undefined;
    asked[target.key] = { at, answer };
    // A server that presents the file's certificate need not be asked again.
    if (!isRecent(at) && (!answer || answer.older || answer.failure)) due.push(target);
  }
  if (context.config.waitsFor === "sample") {
    const longestAgo = due.sort((a, b) => (asked[a.key]?.at ?? 0) - (asked[b.key]?.at ?? 0));
    for (const target of longestAgo.slice(0, MOST_HANDSHAKES))
      asked[target.key] = { at: now, answer: await ask(host, target) };
  }
  return { table, asked };
}

export function confirm(host: Host, { table, asked }: Served): Served {
  const standing = Object.entries(asked).filter(([, { answer }]) => answer && !hasReloaded(host, answer));
  return { table, asked: Object.fromEntries(standing) };
}

function answersOf({ asked }: Served): Answer[] {
  return Object.values(asked).flatMap(({ answer }) => answer ?? []);
}

export function alerts(data: Served, _: unknown, { now }: ViewContext): Finding[] {
  return answersOf(data).flatMap((answer) => {
    const { unit, path, name, older } = answer;
    if (!older) return [];
    return levelFinding(
      `certificate:${unit}:${path}`,
      data.table,
      comparedDays(older, data.table, now),
      () => ({
        message: `${serverOf(answer)?.name} serves a certificate for ${name} that ${validityText(older, now)}`,
        detail: `${path} is newer`,
        next: `systemctl reload ${unit}`,
        since: expiredAt(older, now),
      }),
    );
  });
}

export function unknowns(data: Served): string[] {
  return [...new Set(answersOf(data).flatMap(({ failure }) => failure ?? []))].slice(0, MOST_FAILURES);
}
