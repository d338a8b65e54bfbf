import { quotedWord } from "../../util/shell.ts";
import type { Entry } from "../draft.ts";
import { layoutLine, literal, plainScript } from "../quoting.ts";
import type { Settings } from "../settings.ts";
import { cachedRequest, weatherUrl } from "../web-request.ts";
import { colourTag, fieldList, translateFormat } from "./format.ts";
import { blanks, keyTemplate, type Look } from "./keys.ts";
import { MODULES, type Module } from "./modules.ts";

const SYMBOLS = {
  block: "",
  background: "",
  circle: "●",
  diamond: "◆",
  triangle: "▲",
  square: "■",
  star: "★",
};

function colourBlocks(module: Settings): Entry[] {
  const symbol =
    SYMBOLS[module.choice("symbol", Object.keys(SYMBOLS) as (keyof typeof SYMBOLS)[]) ?? "block"];
  const indent = blanks(module.number("paddingLeft") ?? 0);
  return symbol ? [`${indent}{colors.symbol@${symbol}}`] : [`${indent}{colors}`, `${indent}{colors.light}`];
}

/** Without `times`, a separator is as long as the title. */
function separator(module: Settings): Entry[] {
  const [text, times] = [module.text("string") || "-", module.number("times") || module.number("length")];
  const colour = colourTag(module.text("outputColor"), module);
  if (!times && text === "-") return [`${colour}{title.sep}`];
  if (!times) module.note("its length is fixed, and does not follow the title");
  const count = Math.min(times || Math.ceil(20 / [...text].length), 200);
  return [layoutLine(colour + literal(text.repeat(count)))];
}

function command(module: Settings): object | null {
  const [text, shell, parameter] = [module.required("text"), module.text("shell"), module.text("param")];
  if (!text) return null;
  const isUsual = (!shell || shell === "/bin/sh") && (!parameter || parameter === "-c");
  const script = isUsual ? text : [shell || "/bin/sh", parameter || "-c", text].map(quotedWord).join(" ");
  return { run: plainScript(module.flag("useStdErr") ? `exec 2>&1 >/dev/null; ${script}` : script) };
}

function disks(module: Settings): object {
  const folders = [module.take("folders") ?? []].flat().flatMap((each) => String(each).split(":"));
  const mounts = folders.filter(Boolean);
  return mounts.length > 0 ? { mounts } : {};
}

function addresses(module: Settings): object {
  const prefix = module.text("namePrefix");
  return { ipv6: module.flag("showIpv6") ?? false, interfaces: prefix ? [`${prefix}*`] : undefined };
}

function request(module: Settings, url: string): object {
  module.note("curl asks for it in the background, at most every 30 minutes");
  return cachedRequest({ url, seconds: Math.ceil((module.number("timeout") ?? 0) / 1000) });
}

function weather(module: Settings): object {
  const shown = (module.text("outputFormat") || "%t+-+%C+(%l)").replaceAll(" ", "+");
  return request(module, weatherUrl(module.text("location") ?? "", `?format=${shown}`));
}

function publicAddress(module: Settings): object {
  return request(module, module.text("url") || `https://${module.flag("ipv6") ? "v6." : ""}ipinfo.io/ip`);
}

/** The options of a module's section; null if the module cannot work. */
const SECTION_OPTIONS: Record<string, (module: Settings) => object | null> = {
  command,
  weather,
  publicip: publicAddress,
  disk: disks,
  localip: addresses,
};

function lineTemplate(type: string, known: Module, module: Settings, look: Look): string {
  const key = keyTemplate(module, known.key, fieldList(known.keyFields ?? ""), look);
  const format = module.text("format");
  const isScript = /^(?:lua|qjs):/.test(format ?? "");
  if (isScript) module.note("its format is a script, so the usual value is shown");
  const temperature =
    ["cpu", "battery"].includes(type) && module.take("temp") ? `{?${type}.temp} - {${type}.temp}{?}` : "";
  const own =
    format &&
    !isScript &&
    translateFormat(format, fieldList(known.fields ?? ""), look.constants?.length ?? 0, module);
  // A format of nothing but fields that we lack would leave the key alone.
  const isEmptied =
    known.value !== "" && !/\{(?![#$?/-])/.test(own || "") && /\{(?![#${])/.test(format ?? "");
  if (isEmptied && !isScript) module.note("the usual value is shown in place of its format");
  const value = own && !isEmptied ? own : known.value + temperature;
  const line = key + colourTag(module.text("outputColor"), module) + value;
  return known.needs ? `{?${known.needs}}${line}{?}` : line;
}

/** Null for a module that has no equivalent. */
export function moduleEntries(type: string, module: Settings, look: Look): Entry[] | null {
  if (type === "break") return [""];
  if (type === "colors") return colourBlocks(module);
  if (type === "separator") return separator(module);
  const known = MODULES.get(type);
  if (!known) return null;
  const format = lineTemplate(type, known, module, look);
  const { section } = known;
  if (!section) return [layoutLine(format)];
  const options = SECTION_OPTIONS[type]?.(module);
  return options === null
    ? []
    : [{ section, title: section === "command" ? undefined : "", ...options, format }];
}
