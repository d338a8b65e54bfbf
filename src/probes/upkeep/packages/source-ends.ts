import { orNull } from "../../../host/errors.ts";
import { readBytes } from "../../../host/files.ts";
import type { Host } from "../../../host/host.ts";
import { finiteOrNull } from "../../../util/numbers.ts";
import { type AptSource, MAX_APT_FILE_BYTES } from "./apt-sources.ts";
import { fieldOf } from "./dpkg-status.ts";

/** When apt stops accepting what it has of a source. Null for never, or for unknown. */
export interface SourceEnd {
  validUntil: number | null;
  key: { id: string; keyring: string; expiresAt: number } | null;
  /** Its signature or one of its keyrings could not be parsed. */
  isKeyUnknown: boolean;
}

async function signingKey(
  host: Host,
  { release, keyrings }: AptSource,
): Promise<Omit<SourceEnd, "validUntil">> {
  const signature = release.endsWith("InRelease") ? release : `${release}.gpg`;
  if (keyrings.length === 0 || !host.files.exists(signature)) return { key: null, isKeyUnknown: false };
  // It loads node:crypto, which a sample that finds nothing changed can do without.
  const { keysIn, signersOf } = await import("./openpgp.ts");
  const bytes = (path: string) => readBytes(host.files.locate(path), MAX_APT_FILE_BYTES);
  const signers = orNull(() => signersOf(bytes(signature)));
  const rings = keyrings.map((keyring) =>
    host.once(`keyring ${keyring}`, () => {
      if (host.mayHang(keyring)) return null;
      if (!host.files.exists(keyring)) return [];
      return orNull(() => keysIn(bytes(keyring)).map((key) => ({ ...key, keyring })));
    }),
  );
  // One good signature is enough for apt.
  const [best] = rings
    .flatMap((keys) => keys?.filter(({ id }) => signers?.includes(id)) ?? [])
    .sort((a, b) => b.expiresAt - a.expiresAt || 0);
  if (!best) return { key: null, isKeyUnknown: signers === null || rings.includes(null) };
  return { key: Number.isFinite(best.expiresAt) ? best : null, isKeyUnknown: false };
}

export async function sourceEnd(host: Host, source: AptSource): Promise<SourceEnd> {
  const stated = source.checksValidity && fieldOf(host.files.read(source.release, 8192) ?? "", "Valid-Until");
  return {
    validUntil: stated ? finiteOrNull(Date.parse(stated)) : null,
    ...(await signingKey(host, source)),
  };
}
