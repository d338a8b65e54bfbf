import { Absent, describeError, NeedsRoot } from "../../../host/errors.ts";
import type { Host } from "../../../host/host.ts";
import { readNamedFile } from "../../../host/named-file.ts";
import type { Leaf } from "../../upkeep/certificate.ts";
import { ConfigFiles, type Site } from "./config-files.ts";
import { isRunning, SERVERS, type Server } from "./servers.ts";

export type CertificateFile = Leaf & { path: string };

export interface ServedSite extends Omit<Site, "certificates"> {
  server: Server;
  /** At least one. */
  certificates: CertificateFile[];
}

export interface Sites {
  sites: ServedSite[];
  /** What could not be read, in words that quote no more of a config than a path. */
  problems: string[];
}

const MAX_FILE_BYTES = 1024 * 1024;
const MOST_CERTIFICATES = 1000;
const MOST_PROBLEMS = 5;
const MAX_PROBLEM_LENGTH = 300;
/** What Debian's and Red Hat's packages make when they are installed. */
const PACKAGED =
  /snakeoil|\/etc\/pki\/(?:tls\/certs\/(?:localhost\.crt|postfix\.pem)|dovecot\/certs\/dovecot\.pem)$/;
const NOBODYS_NAME = /^[^.]*$|\s|(?:^|\.)(?:localhost|localdomain|invalid|example\.(?:com|net|org))$/i;

/** Null for a placeholder, which no client trusts at any age, and for a file that holds only a key. */
export async function readSiteCertificate(host: Host, path: string): Promise<CertificateFile | null> {
  if (/\$|%\{/.test(path)) throw new Error("a variable names the certificate");
  if (PACKAGED.test(path)) return null;
  const { bytes, realPath } = readNamedFile(host, path, MAX_FILE_BYTES);
  if (PACKAGED.test(realPath)) return null;
  const leaf = (await import("../../upkeep/certificate.ts")).leafOf(bytes);
  if (!leaf && bytes.includes("PRIVATE KEY-----") && !bytes.includes("CERTIFICATE-----")) return null;
  if (!leaf) throw new Error("not a certificate");
  const isPlaceholder =
    leaf.issuer === null && [leaf.name ?? "", ...leaf.covers].every((name) => NOBODYS_NAME.test(name));
  return isPlaceholder ? null : { ...leaf, path };
}

async function readServer(host: Host, server: Server): Promise<Sites> {
  const files = new ConfigFiles(host);
  const found = await server.sites(files, server.config);
  const paths = [...new Set(found.flatMap(({ certificates }) => certificates))];
  if (paths.length > MOST_CERTIFICATES)
    files.problems.add(`it has more than ${MOST_CERTIFICATES} certificates`);
  const read = new Map<string, CertificateFile | null>();
  for (const path of paths.slice(0, MOST_CERTIFICATES)) {
    const note = (error: unknown) => void files.problems.add(`${path}: ${describeError(error)}`);
    read.set(path, (await readSiteCertificate(host, path).catch(note)) ?? null);
  }
  const sites = found.flatMap((site) => {
    const certificates = site.certificates.flatMap((path) => read.get(path) ?? []);
    return certificates.length > 0 ? { ...site, server, certificates } : [];
  });
  const problems = [...files.problems].slice(0, MOST_PROBLEMS);
  return {
    sites,
    problems: problems.map((problem) => `${server.name}: ${problem.slice(0, MAX_PROBLEM_LENGTH)}`),
  };
}

/** The sites of the servers that run, with the certificates that their configs name. */
export function readSites(host: Host): Promise<Sites> {
  return host.once(readSites, async () => {
    const running = SERVERS.filter((server) => isRunning(host.files, server));
    if (running.length === 0) throw new Absent("no known web or mail server is running");
    if (host.uid !== 0) throw new NeedsRoot();
    const each = await Promise.all(running.map((server) => readServer(host, server)));
    return { sites: each.flatMap(({ sites }) => sites), problems: each.flatMap(({ problems }) => problems) };
  });
}
