import { LINE } from "../../config/layout.ts";
import { object } from "../../config/object-option.ts";
import { text } from "../../config/option.ts";
import { plainText, type Text } from "../../render/text.ts";
import { defineSection } from "../section.ts";

/** A template line of the layout. It has no key of its own in the config. */
export const line = defineSection({
  name: LINE,
  title: null,
  options: object("", { template: text("") }),
  loadCollect: async () => ({
    refresh: "parts",
    // A line that is written empty is a spacer, whereas one that comes out blank is hidden.
    collect: async (_, { template }, { templates }): Promise<Text[]> =>
      template === "" ? [[]] : (await templates()).evaluate(template),
  }),
  loadView: async () => ({
    view: (lines: Text[]) => [{ kind: "lines", lines }],
    toJson: (lines: Text[]) => lines.map(plainText),
  }),
});
