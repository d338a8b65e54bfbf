import type { SectionContext } from "../../model/source.ts";
import type { Block } from "../../render/blocks.ts";
import { colourStyle } from "../../render/colour.ts";
import { plainText, styled } from "../../render/text.ts";
import type { Artwork } from "./collect.ts";
import type { BannerOptions } from "./options.ts";

type Context = SectionContext<BannerOptions>;

export function coloured({ sizes }: Artwork, { options, display }: Context) {
  const style = colourStyle(options.colour ?? display.color.title, display.color);
  return sizes.map((lines) => lines.map((line) => styled(line, style)));
}

export function view(banner: Artwork, context: Context): Block[] {
  return [
    { kind: "picture", sizes: coloured(banner, context), isBeside: context.options.position === "beside" },
  ];
}

export function toJson({ text, sizes }: Artwork): object {
  return { text, lines: sizes[0]?.map(plainText) ?? [] };
}
