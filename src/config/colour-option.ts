import { BASIC_COLOURS, EVERYDAY_COLOURS, parseColour } from "../render/colour.ts";
import { object, propertiesOf } from "./object-option.ts";
import { integer, type Option, rejectValue } from "./option.ts";
import { foldName } from "./spelling.ts";

const EXPECTED = 'a colour such as "Green", "BrightRed", "bold_cyan" or "#ff8800"';

const channel = integer("", 0, 0, 255);
const CHANNELS = ["r", "g", "b"];
const rgb = object("", { r: channel, g: channel, b: channel }, { required: CHANNELS, positional: CHANNELS });

function spellings(): string[] {
  const names = BASIC_COLOURS.map((name) => name.charAt(0).toUpperCase() + name.slice(1));
  const prefixed = ["bold_", "dim_", "italic_", "underline_", "light_", "bg_"].flatMap((prefix) =>
    BASIC_COLOURS.map((name) => prefix + name),
  );
  return [...names, ...names.map((name) => `Bright${name}`), ...EVERYDAY_COLOURS.keys(), ...prefixed];
}

export function colour(description: string, fallback = "default", extraNames: string[] = []): Option<string> {
  return {
    description,
    fallback,
    expected: "a colour",
    schema: () => ({
      anyOf: [
        { type: "string" },
        { type: "object", properties: { TrueColor: rgb.schema() }, required: ["TrueColor"] },
      ],
    }),
    read(node, problems, base) {
      const [variant, ...others] = node.type === "object" ? propertiesOf(node) : [];
      if (variant && others.length === 0 && foldName(variant.name) === "truecolor") {
        const { r, g, b } = rgb.read(variant.value, problems, rgb.fallback);
        return `#${[r, g, b].map((value) => value.toString(16).padStart(2, "0")).join("")}`;
      }
      // Rust sysstatus also takes a name as {"Red": null}.
      const spec = variant?.value.type === "null" && others.length === 0 ? variant.name : node.value;
      if (typeof spec === "string" && (spec === "" || extraNames.includes(spec) || parseColour(spec)))
        return spec;
      const expected =
        node.type === "number" ? `a colour in quotes, such as "@${node.value}" for one of the 256` : EXPECTED;
      rejectValue(node, problems, expected, spellings());
      return base;
    },
  };
}
