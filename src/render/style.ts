/** SGR parameters in one canonical order: attributes, foreground, background, underline colour. */
export type Style = string & { readonly isStyle: true };

export const PLAIN = "" as Style;
export const BOLD = "1" as Style;
export const DIM = "2" as Style;
export const RED = "31" as Style;
export const GREEN = "32" as Style;
export const YELLOW = "33" as Style;
export const CYAN = "36" as Style;

type Slot = "foreground" | "background" | "underlineColour";
type Parts = { attributes: string[] } & Partial<Record<Slot, string>>;

const EXTENDED_COLOUR: Record<number, Slot> = { 38: "foreground", 48: "background", 58: "underlineColour" };
const ATTRIBUTES_ENDED_BY: Record<number, number[]> = {
  22: [1, 2],
  23: [3],
  24: [4, 21],
  25: [5, 6],
  27: [7],
  28: [8],
  29: [9],
  55: [53],
};
const ATTRIBUTES = new Set(Object.values(ATTRIBUTES_ENDED_BY).flat());

/** Splits parameters into commands, keeping `38;5;N` and `38;2;R;G;B` whole. */
function commandsOf(parameters: string): string[] {
  const numbers = parameters.split(";").map((part) => (part.includes(":") ? part : String(Number(part))));
  const commands: string[] = [];
  while (numbers.length > 0) {
    const isExtended = Number(numbers[0]) in EXTENDED_COLOUR;
    commands.push(numbers.splice(0, isExtended ? (numbers[1] === "2" ? 5 : 3) : 1).join(";"));
  }
  return commands;
}

function isWellFormed(command: string): boolean {
  const hasShape = /^(?:[345]8[;:](?:5[;:]\d+|2:?(?:[;:]\d+){3})|4:[0-5]|(?![345]8$)\d+)$/.test(command);
  return hasShape && command.split(/[;:]/).every((part) => Number(part) <= 255);
}

export function isSgr(parameters: string): boolean {
  return /^[\d;:]{1,200}$/.test(parameters) && commandsOf(parameters).every(isWellFormed);
}

function apply(parts: Parts, command: string): Parts {
  const code = command === "4:0" ? 24 : Number.parseInt(command, 10);
  const without = (codes: number[]) =>
    parts.attributes.filter((attribute) => !codes.includes(Number.parseInt(attribute, 10)));
  const ended = ATTRIBUTES_ENDED_BY[code];
  const extended = EXTENDED_COLOUR[code];
  // 39, 49 and 59 undo 38, 48 and 58.
  const restored = EXTENDED_COLOUR[code - 1];
  if (code === 0) return { attributes: [] };
  if (ended) return { ...parts, attributes: without(ended) };
  if (extended) return { ...parts, [extended]: command };
  if (restored) return { ...parts, [restored]: undefined };
  if (ATTRIBUTES.has(code)) return { ...parts, attributes: [...without([code]), command] };
  if (/^[39][0-7]$/.test(command)) return { ...parts, foreground: command };
  if (/^(?:4|10)[0-7]$/.test(command)) return { ...parts, background: command };
  return parts;
}

function partsOf(parameters: string): Parts {
  return commandsOf(parameters).filter(isWellFormed).reduce(apply, { attributes: [] });
}

/** The style a terminal would be in after receiving `parameters` while in `style`. */
export function applySgr(style: Style, parameters: string): Style {
  if (parameters === "") return style;
  const { attributes, foreground, background, underlineColour } = partsOf(`${style};${parameters}`);
  return [...attributes, foreground, background, underlineColour].filter(Boolean).join(";") as Style;
}

export function foregroundOf(style: Style): string | undefined {
  return /^3[0-7]$/.test(style) ? style : partsOf(style).foreground;
}
