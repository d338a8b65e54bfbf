import { eastAsianWidth } from "get-east-asian-width";

// Latin, box drawing and our own marks are one cell each, which keeps Intl off the common path.
const NARROW = /^[\x20-\x7e\xa0-\xac\xae-\u02ff\u2026\u2500-\u25a1\u2714\u2716]*$/;

function loadUnicodeRules() {
  // Built from strings, because a literal with \p loads Unicode tables as soon as the bundle is parsed.
  const pattern = (source: string) => new RegExp(source, "u");
  return {
    segmenter: new Intl.Segmenter(),
    invisible: pattern("^[\\p{Mn}\\p{Me}\\p{Cf}]+$"),
    emoji: pattern("^\\p{Emoji_Presentation}|^\\p{Emoji}\\ufe0f"),
    spacingMark: pattern("\\p{Mc}"),
  };
}

let unicodeRules: ReturnType<typeof loadUnicodeRules> | undefined;

// The segmenter takes quadratic time on long input.
const SEGMENTER_CHUNK = 1024;

export function graphemes(text: string): string[] {
  if (NARROW.test(text)) return text.split("");
  unicodeRules ??= loadUnicodeRules();
  const found: string[] = [];
  for (let at = 0; at < text.length; ) {
    const chunk = text.slice(at, at + SEGMENTER_CHUNK);
    const segments = Array.from(unicodeRules.segmenter.segment(chunk), (part) => part.segment);
    // The chunk may end inside a grapheme, or inside the surrogate pair that continues one.
    if (at + chunk.length < text.length && segments.length > 2) segments.length -= 2;
    for (const segment of segments) at += segment.length;
    found.push(...segments);
  }
  return found;
}

export function graphemeWidth(grapheme: string): number {
  if (grapheme.length === 1 && NARROW.test(grapheme)) return 1;
  unicodeRules ??= loadUnicodeRules();
  if (unicodeRules.invisible.test(grapheme)) return 0;
  if (unicodeRules.emoji.test(grapheme) || unicodeRules.spacingMark.test(grapheme.slice(1))) return 2;
  return eastAsianWidth(grapheme.codePointAt(0) ?? 0);
}

/** The terminal cells that clean text takes. */
export function cellWidth(text: string): number {
  if (NARROW.test(text)) return text.length;
  return graphemes(text).reduce((sum, grapheme) => sum + graphemeWidth(grapheme), 0);
}
