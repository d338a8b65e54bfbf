import type { ViewContext } from "../../model/source.ts";
import type { Block } from "../../render/blocks.ts";
import { colourStyle } from "../../render/colour.ts";
import { plainText, styled } from "../../render/text.ts";
import { linesValue, textValue } from "../../template/value.ts";
import { defineFields } from "../field-set.ts";
import type { Artwork } from "./collect.ts";
import type { BannerOptions } from "./index.ts";

function coloured({ sizes }: Artwork, options: BannerOptions, { display }: ViewContext) {
  const style = colourStyle(options.colour ?? display.color.title, display.color);
  return sizes.map((lines) => lines.map((line) => styled(line, style)));
}

export function view(banner: Artwork, options: BannerOptions, context: ViewContext): Block[] {
  return [
    { kind: "picture", sizes: coloured(banner, options, context), isBeside: options.position === "beside" },
  ];
}

export const fields = defineFields<BannerOptions, Artwork, Artwork>({
  items: (banner) => [banner],
  fields: {
    picture: [
      "The large text, logo or art",
      (banner, context) => linesValue(coloured(banner, context.options, context)[0] ?? []),
    ],
    text: ["The text behind the large letters", ({ text }) => textValue(text)],
  },
});

export function bannerJson({ text, sizes }: Artwork): object {
  return { text, lines: sizes[0]?.map(plainText) ?? [] };
}
