import { linesValue } from "../../template/value.ts";
import { defineFields } from "../field-set.ts";
import type { Artwork } from "./collect.ts";
import type { BannerOptions } from "./options.ts";
import { coloured } from "./view.ts";

export const fields = defineFields<BannerOptions, Artwork, Artwork>({
  items: (banner) => [banner],
  fields: {
    picture: [
      "The large text, logo or art",
      (banner, context) => linesValue(coloured(banner, context)[0] ?? []),
    ],
    text: ["The text behind the large letters", ({ text }) => text],
  },
});
