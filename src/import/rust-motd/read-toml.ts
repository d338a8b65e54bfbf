import { parse, TomlError } from "smol-toml";
import { ImportError, type Note } from "../draft.ts";
import { fold, isTable, Settings } from "../settings.ts";
import { ARGUMENT, type Component, type MotdConfig } from "./component.ts";

type Meaning = [child: string, key: string, value: string];

/** The tables that are lists: what KDL calls an item, its key and its value. */
const LISTS = new Map<string, Meaning>([
  ["servicestatus", ["service", "display-name", "unit"]],
  ["userservicestatus", ["service", "display-name", "unit"]],
  ["docker", ["container", "docker-name", "display-name"]],
  ["dockercompose", ["stack", "path", "display-name"]],
  ["filesystems", ["filesystem", "name", "mount-point"]],
  ["lastlogin", ["user", "username", "num-logins"]],
]);

function component(name: string, line: number | null, table: Record<string, unknown>): Component {
  const meaning = LISTS.get(fold(name));
  const settings = new Settings(name, line, meaning ? [] : Object.entries(table));
  const child = (kind: string, values: object) =>
    new Settings(kind, line, Object.entries(values), settings.notes);
  const items = ([kind, key, value]: Meaning, pairs: object) =>
    Object.entries(pairs).map((pair) => child(`${kind} "${pair[0]}"`, { [key]: pair[0], [value]: pair[1] }));
  // The parser gives plain objects, which put such keys first.
  if (meaning && Object.keys(table).some((key) => /^(?:0|[1-9]\d*)$/.test(key)))
    settings.note("names that are numbers come first");
  if (meaning) return { settings, children: items(meaning, table) };
  if (fold(name) === "sslcertificates")
    return { settings, children: items(["cert", "name", "path"], settings.table("certs")) };
  const jails = fold(name) === "fail2ban" ? [settings.take("jails") ?? []].flat() : [];
  return { settings, children: jails.map((jail) => child("jail", { [ARGUMENT]: jail })) };
}

function parseTables(text: string): Record<string, unknown> {
  try {
    return parse(text, { integersAsBigInt: false });
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const reason = error.message.split("\n")[0]?.replace(/^Invalid TOML document: /, "");
    throw new ImportError(`not valid TOML: ${reason}`, error.line);
  }
}

export function readToml(text: string): MotdConfig {
  // The parser keeps no positions, so a table's line is that of the first header with its name.
  const headers = text.split("\n").map((line) => /^\s*\[+\s*["']?([\w-]+)/.exec(line)?.[1]);
  const notes: Note[] = [];
  const config: MotdConfig = { global: new Settings("global", null, [], notes), components: [], notes };
  for (const [name, table] of Object.entries(parseTables(text))) {
    const line = headers.indexOf(name) + 1 || null;
    if (!isTable(table)) notes.push({ line, message: `${name}: left out, because it is not a table` });
    else if (name === "global") config.global = new Settings(name, line, Object.entries(table), notes);
    else config.components.push(component(name, line, table));
  }
  return config;
}
