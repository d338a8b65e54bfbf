import ascii from "../../contrib/presets/ascii.jsonc?raw";
import compact from "../../contrib/presets/compact.jsonc?raw";
import fetch from "../../contrib/presets/fetch.jsonc?raw";

/** Ready-made looks. Each is a config that sets nothing but `layout` and `display`. */
export const PRESETS = { default: "{}", compact, fetch, ascii };

export type PresetName = keyof typeof PRESETS;
export const PRESET_NAMES = Object.keys(PRESETS) as PresetName[];
