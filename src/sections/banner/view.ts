import type { Block } from "../../render/blocks.ts";
import { colourStyle } from "../../render/colour.ts";
import { styled } from "../../render/text.ts";
import { linesValue, textValue } from "../../template/value.ts";
import { defineFields } from "../field-set.ts";
import type { ViewContext } from "../section.ts";
import type { Banner } from "./data.ts";
import type { BannerOptions } from "./index.ts";

function coloured({ sizes }: Banner, options: BannerOptions, { display }: ViewContext) {
  const style = colourStyle(options.colour ?? display.color.title, display.color);
  return sizes.map((lines) => lines.map((line) => styled(line, style)));
}

export function view(banner: Banner, options: BannerOptions, context: ViewContext): Block[] {
  return [
    { kind: "picture", sizes: coloured(banner, options, context), isBeside: options.position === "beside" },
  ];
}

export const fields = defineFields<BannerOptions, Banner, Banner>({
  items: (banner) => [banner],
  fields: {
    picture: [
      "The large text, logo or art",
      (banner, context) => linesValue(coloured(banner, context.options, context)[0] ?? []),
    ],
    text: ["The text behind the large letters", ({ text }) => textValue(text)],
  },
});
