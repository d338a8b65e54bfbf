import { X509Certificate } from "node:crypto";
import { orNull } from "../../host/errors.ts";

export interface Leaf {
  name: string | null;
  /** Null if it signed itself. */
  issuer: string | null;
  /** The names and addresses that it is valid for. */
  covers: string[];
  notBefore: number;
  notAfter: number;
  fingerprint: string;
}

const LONGEST_CHAIN = 10;

function certificatesIn(bytes: Buffer): X509Certificate[] {
  const blocks = bytes
    .toString("latin1")
    .match(/-----BEGIN (?:TRUSTED |X509 )?CERTIFICATE-----[^-]+-----END [A-Z\d ]+-----/g);
  return (blocks?.slice(0, LONGEST_CHAIN) ?? [bytes]).map((block) => new X509Certificate(block));
}

function nameOf({ subject, subjectAltName }: X509Certificate): string | null {
  const common = /^CN=(.+)$/m.exec(subject ?? "")?.[1]?.replace(/\\([,+"\\<>;# ])/g, "$1");
  return common ?? /(?:DNS|IP Address):([^,]+)/.exec(subjectAltName ?? "")?.[1] ?? null;
}

/** The certificate in a file that has signed none of the others; null if there is none, or one is damaged. */
export function leafOf(bytes: Buffer): Leaf | null {
  const chain = orNull(() => certificatesIn(bytes)) ?? [];
  const issuers = new Set(
    chain.filter(({ issuer, subject }) => issuer !== subject).map(({ issuer }) => issuer),
  );
  const ends = chain.filter(({ subject }) => !issuers.has(subject));
  const leaf = ends.find(({ ca }) => !ca) ?? ends[0] ?? chain[0];
  if (!leaf) return null;
  const [notBefore, notAfter] = [Date.parse(leaf.validFrom), Date.parse(leaf.validTo)];
  const issuer = leaf.issuer === leaf.subject ? null : (leaf.issuer ?? "").replaceAll("\n", ", ");
  const covers = [...(leaf.subjectAltName?.match(/(?<=DNS:|IP Address:)[^,]+/g) ?? [])];
  return Number.isNaN(notBefore + notAfter)
    ? null
    : { name: nameOf(leaf), issuer, covers, notBefore, notAfter, fingerprint: leaf.fingerprint256 };
}
