import { colour } from "../../config/colour-option.ts";
import { object } from "../../config/object-option.ts";
import { choice, flag, nullable, template, text, type ValueOf } from "../../config/option.ts";
import { LOGO_NAMES } from "../../render/art/logos.ts";
import { FONT_NAMES } from "../../render/art/names.ts";
import { SHARED_OPTIONS } from "../section-options.ts";

export const bannerOptions = object(
  "Large text, a distribution's logo or an art file.",
  {
    text: template("The text, as a template. By default the host name.", "text"),
    font: choice("The figlet font.", "Standard", FONT_NAMES),
    logo: nullable(
      choice("A logo in place of the text; auto follows /etc/os-release.", "auto", ["auto", ...LOGO_NAMES]),
    ),
    file: nullable(
      text("An art file in place of the text; a relative path starts at the config's directory."),
    ),
    template: flag("Reads each line of the art file as a template.", false),
    position: choice("Whether it stands above or beside what follows it.", "above", ["above", "beside"]),
    colour: nullable(colour("The colour of whatever has none of its own.")),
    ...SHARED_OPTIONS,
  },
  { main: "text" },
);

export type BannerOptions = ValueOf<typeof bannerOptions>;
