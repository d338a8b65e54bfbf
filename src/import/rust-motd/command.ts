import { FONT_NAMES } from "../../render/art/names.ts";
import { BASIC_COLOURS } from "../../render/colour.ts";
import type { Entry } from "../draft.ts";
import { plainScript } from "../quoting.ts";
import { fold } from "../settings.ts";
import { cachedRequest, weatherUrl } from "../web-request.ts";
import { ARGUMENT, type Component } from "./component.ts";

const COLOURS = BASIC_COLOURS.flatMap((name) => [name, `light_${name}`]);
const QUERIES = { oneline: "?format=4", day: "?0", full: "" };
/** rust-motd prints all of the output. */
const MOST_LINES = 100;

/** The font of `hostname | figlet`, if the command is just that and we have the font. */
function figletFont(script: string): string | undefined {
  const match = /^hostname\s*\|\s*(?:\/\S*\/)?figlet(?:\s+-f\s*(\w+))?$/.exec(script.trim());
  const font = match && (match[1] ?? "standard").replace(/^smslant$/, "small slant");
  return FONT_NAMES.find((name) => fold(name) === font);
}

export function command({ settings }: Component): Entry[] {
  const script = settings.text(ARGUMENT) ?? settings.required("command");
  const colour = settings.choice("color", COLOURS);
  if (!script) return [];
  const font = figletFont(script);
  if (font) return [{ section: "banner", font, colour }];
  // The section's own colour would raise an alert if it were red.
  const format = colour && `{#${colour}}{output}`;
  return [{ section: "command", run: plainScript(script), format, max_rows: MOST_LINES }];
}

export function weather({ settings }: Component): Entry[] {
  const [url, place] = [settings.text("url"), settings.text("loc") ?? ""];
  const style = settings.choice("style", ["oneline", "day", "full"] as const) ?? "day";
  settings.note("curl asks for it in the background, at most every 30 minutes");
  const request = cachedRequest({
    url: url ?? weatherUrl(place, QUERIES[style]),
    seconds: settings.number("timeout"),
    agent: settings.text("user-agent"),
    proxy: settings.text("proxy"),
  });
  return [{ ...request, max_rows: MOST_LINES }];
}
