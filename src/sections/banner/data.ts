import { plainText, type Text } from "../../render/text.ts";

export const FONT_NAMES = [
  "Standard",
  "Small",
  "Mini",
  "Big",
  "Slant",
  "Small Slant",
  "Shadow",
  "Block",
  "Banner",
] as const;
export const LOGO_NAMES = [
  "debian",
  "ubuntu",
  "raspbian",
  "fedora",
  "rhel",
  "rocky",
  "alma",
  "suse",
  "arch",
  "alpine",
  "linux",
] as const;

export interface Banner {
  /** The text behind large letters; null for art. */
  text: string | null;
  /** The same picture from large to small. The first that fits is shown. */
  sizes: Text[][];
}

export function bannerJson({ text, sizes }: Banner): object {
  return { text, lines: sizes[0]?.map(plainText) ?? [] };
}
