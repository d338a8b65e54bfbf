import { findNodeAtLocation } from "jsonc-parser";
import { type Node, parseJsonc, plainValue } from "../../config/parse.ts";
import { Problems } from "../../config/problems.ts";
import { acceptedDisplay } from "../display.ts";
import { type Checker, type Draft, ImportError, lineAt, type Note, type Part } from "../draft.ts";
import { isTable, Settings } from "../settings.ts";
import { withoutCursorCodes } from "./format.ts";
import type { Look } from "./keys.ts";
import { logoEntries } from "./logo.ts";
import { moduleEntries } from "./module-entries.ts";
import { DEFAULT_MODULES } from "./modules.ts";

const OWN_KEYS = ["$schema", "logo", "display", "general", "modules"];

function parseTree(text: string): Node {
  const problems = new Problems();
  const tree = parseJsonc(text, problems);
  const [first] = problems.all;
  if (!tree) throw new ImportError(`not valid JSON: ${first?.message}`, lineAt(text, first?.offset ?? 0));
  const keys = Object.keys(plainValue(tree));
  if (!keys.includes("modules") && !keys.includes("logo") && keys.some((key) => !OWN_KEYS.includes(key)))
    throw new ImportError('this is no config of fastfetch: it has neither "modules" nor "logo"');
  return tree;
}

/** Whether the module's condition lets it show on Linux. */
function isForLinux(module: Settings): boolean {
  const condition = new Settings(
    `${module.name}'s condition`,
    module.line,
    Object.entries(module.table("condition")),
    module.notes,
  );
  const namesLinux = (key: string) => {
    const systems = condition.take(key) ?? null;
    return systems === null ? null : [systems].flat().some((system) => /^linux$/i.test(String(system)));
  };
  const [wanted, unwanted] = [namesLinux("system"), namesLinux("!system")];
  condition.finish();
  return wanted !== false && unwanted !== true;
}

function modulePart(given: unknown, line: number | null, look: Look): Part {
  const { type, ...keys } = isTable(given) ? given : { type: given };
  const name = typeof type === "string" ? type : "module";
  const module = new Settings(name, line, Object.entries(keys));
  const part: Part = { name, line, entries: [], notes: module.notes };
  if (typeof type !== "string") module.note('left out, because it has no "type"');
  else if (!isForLinux(module)) module.note("left out, because it is not for Linux");
  else {
    const entries = moduleEntries(type.toLowerCase(), module, look);
    if (entries) module.finish();
    else module.note("left out, because there is no such section or field; a command can stand in");
    part.entries = entries ?? [];
  }
  return part;
}

async function displayOptions(given: Record<string, unknown>, source: Settings, check: Checker) {
  const { pipe, ...wanted } = given;
  // fastfetch writes this into a config that it generates without a terminal.
  if (pipe === true) source.note('"pipe" is left out, since it would take the colours from every login');
  const display = await acceptedDisplay(wanted, source, check);
  const { constants, key, separator } = display as Look;
  if (separator) display.separator = withoutCursorCodes(separator, source);
  if (Array.isArray(constants)) display.constants = constants.map((text) => withoutCursorCodes(text, source));
  if (/^(?:icon|both)/i.test(key?.type ?? "")) source.note('only a module with a "keyIcon" has an icon');
  return display;
}

export async function fromFastfetch(text: string, check: Checker): Promise<Draft> {
  const tree = parseTree(text);
  const lineOf = (...path: (string | number)[]) => {
    const node = findNodeAtLocation(tree, path);
    return node ? lineAt(text, node.offset) : null;
  };
  const notes: Note[] = [];
  const root = new Settings("the config", null, Object.entries(plainValue(tree)), notes);
  root.take("$schema");
  const display = await displayOptions(
    root.table("display"),
    new Settings("display", lineOf("display"), [], notes),
    check,
  );
  new Settings("general", lineOf("general"), Object.entries(root.table("general")), notes).finish();

  const logo: Part = { name: "logo", line: lineOf("logo"), entries: [], notes: [] };
  logo.entries = logoEntries(root.take("logo"), logo.line, logo.notes);
  const modules = root.take("modules") ?? DEFAULT_MODULES;
  if (!Array.isArray(modules)) throw new ImportError('"modules" should be a list', lineOf("modules"));
  root.finish();
  const parts = modules.map((module, index) => modulePart(module, lineOf("modules", index), display as Look));
  return {
    tool: "fastfetch",
    notes,
    options: Object.keys(display).length > 0 ? { display } : {},
    parts: [logo, ...parts],
  };
}
