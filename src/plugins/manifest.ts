import { orNull } from "../host/errors.ts";
import { realFiles } from "../host/files.ts";
import { PLUGIN_NAME } from "../probes/services/plugins/find.ts";
import { isReservedName } from "../sections/index.ts";

export const MANIFEST = "plugin.json";
export const API_VERSION = 1;

export type Manifest = ReturnType<typeof parseManifest>;

export function checkName(name: string): void {
  if (!PLUGIN_NAME.test(name))
    throw new Error(`"${name}" cannot be a plugin's name: use up to 40 small letters, digits, - and _`);
  if (isReservedName(name)) throw new Error(`"${name}" cannot be a plugin's name, since a section has it`);
}

export function parseManifest(text: string | null, place: string) {
  if (text === null) throw new Error(`${place} has no ${MANIFEST}`);
  const wrong = (what: string) => new Error(`the ${MANIFEST} of ${place} ${what}`);
  const values = orNull(() => JSON.parse(text.replace(/^\ufeff/, "")));
  if (typeof values !== "object" || values === null) throw wrong("is not a JSON object");
  const { name, version, description, main = "index.mjs", api = API_VERSION } = values;
  if (typeof name !== "string") throw wrong('has no "name"');
  checkName(name);
  if (api !== API_VERSION)
    throw wrong(`asks for "api" ${JSON.stringify(api)}, and this sysstatus has ${API_VERSION}`);
  if (typeof main !== "string" || !/\.m?js$/.test(main) || /^\/|(?:^|\/)\.\.(?:\/|$)/.test(main))
    throw wrong('has a "main" that is not an .mjs or .js file inside the plugin');
  const textOrNull = (value: unknown) => (typeof value === "string" ? value : null);
  return {
    name,
    version: textOrNull(version),
    description: textOrNull(description),
    /** The module, from the plugin's directory. */
    main: main.replace(/^\.\//, ""),
  };
}

/** Null for a plugin that is a single module. */
export function manifestAt(path: string): Manifest | null {
  return /\.m?js$/.test(path) ? null : parseManifest(realFiles.read(`${path}/${MANIFEST}`, 65_536), path);
}
