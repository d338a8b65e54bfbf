import type { Config } from "../../config/config.ts";
import { decodeText } from "../../config/decode.ts";
import { describeError } from "../../host/errors.ts";
import type { Host } from "../../host/host.ts";
import { readUserFile } from "../../host/user-files.ts";
import type { CollectContext } from "../../model/source.ts";
import { readOsRelease } from "../../probes/machine/os-release.ts";
import { parseAnsi } from "../../render/ansi.ts";
import { PLAIN } from "../../render/style.ts";
import { plainText, type Text, toText } from "../../render/text.ts";
import type { BannerOptions } from "./options.ts";

export interface Artwork {
  /** The text behind large letters; null for art. */
  text: string | null;
  /** The same picture from large to small. The first that fits is shown. */
  sizes: Text[][];
}

const MAX_ART_BYTES = 256 * 1024;
const MAX_ART_LINES = 100;
const MAX_LARGE_CHARACTERS = 100;

async function readArt(
  host: Host,
  file: string,
  options: BannerOptions,
  context: CollectContext,
): Promise<Text[]> {
  // Whoever chooses the file, or can swap it for a link, could have root publish any file in the banner.
  host.requireTrustedConfig();
  const path = host.besideConfig(file);
  const bytes = await readUserFile(host, path, MAX_ART_BYTES).catch((error: unknown) => {
    throw new Error(`cannot read ${path}: ${describeError(error)}`);
  });
  host.requireTrusted(path);
  const lines = decodeText(bytes).trimEnd().split("\n").slice(0, MAX_ART_LINES);
  if (!options.template) return parseAnsi(lines.join("\n"));
  // As one template, so that a colour lasts from line to line.
  return (await context.templates()).evaluate(lines.join("\n"));
}

async function readLogo(host: Host, logo: NonNullable<BannerOptions["logo"]>): Promise<Text[]> {
  const { logoFor, logoLines } = await import("../../render/art/logos.ts");
  if (logo !== "auto") return logoLines(logo);
  const release = readOsRelease(host);
  return logoLines(logoFor(`${release.get("ID")} ${release.get("ID_LIKE")}`.split(/[ -]/)));
}

export async function collect(host: Host, options: BannerOptions, context: CollectContext): Promise<Artwork> {
  if (options.file !== null)
    return { text: null, sizes: [await readArt(host, options.file, options, context)] };
  if (options.logo !== null) return { text: null, sizes: [await readLogo(host, options.logo)] };

  const lines = await (await context.templates()).evaluate(options.text || "{os.hostname}");
  const text = lines.map(plainText).join("\n");
  // A font would silently drop a character that it lacks.
  if (text.length > MAX_LARGE_CHARACTERS || !/^[\n -~\xa0-\xff]+$/.test(text))
    return { text, sizes: [lines] };
  const { largeText } = await import("../../render/art/large-text.ts");
  const style = lines[0]?.[0]?.style ?? PLAIN;
  const fonts = [...new Set([options.font, "Small", "Mini"] as const)];
  const large = fonts.map((font) => largeText(text, font).map((line) => toText({ text: line, style })));
  return { text, sizes: [...large, lines] };
}

export const dependsOn = ({ display }: Config) => [display.constants, display.colorAliases];
