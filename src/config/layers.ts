// Merges a config's files, each overriding those before it: the default if it is extended, the preset, the main file, the drop-ins.

import type { LayoutEntry, SectionSchema } from "./config.ts";
import { propertiesOf, splitOff } from "./object-option.ts";
import { type Option, switchOf } from "./option.ts";
import { type Node, parseJsonc } from "./parse.ts";
import { PRESETS, type PresetName } from "./presets.ts";
import { Problems } from "./problems.ts";
import { extendsOption, presetOption, rootOption } from "./root-option.ts";
import { foldName } from "./spelling.ts";

export type Values = ReturnType<typeof rootOption>["fallback"];

export interface Layer {
  /** Null if the file could not be read. */
  source: string | null;
  /** The offset of its first character. The files share one count, so that an offset also tells the file. */
  start: number;
  isDropIn: boolean;
}

export interface LayoutLayer {
  /** Null takes back the layouts beneath. */
  node: Node | null;
  /** It is written in one of the user's files, rather than in a preset. */
  isOwn: boolean;
  /** "..." in it stands for what lies beneath. Otherwise that is a line of text. */
  merges: boolean;
}

export interface Layered {
  values: Values;
  trees: Node[];
  /** From the bottom up. */
  layouts: LayoutLayer[];
  extendsDefault: boolean;
}

export function defaultEntry({ name, options, byDefault }: SectionSchema): LayoutEntry {
  // --print-config knows untouched options by their identity.
  const differs = Object.keys(byDefault ?? {}).length > 0;
  return { section: name, options: differs ? { ...options.fallback, ...byDefault } : options.fallback };
}

function shift(node: Node, by: number): void {
  Object.assign(node, { offset: node.offset + by });
  for (const child of node.children ?? []) shift(child, by);
}

function parseLayer({ source, start }: Layer, problems: Problems): Node | null {
  if (start === 0) return parseJsonc(source ?? "", problems);
  const own = new Problems();
  const tree = parseJsonc(source ?? "", own);
  for (const { level, offset, length, message } of own.all)
    problems.add(level, { offset: start + offset, length }, message);
  if (tree) shift(tree, start);
  return tree;
}

/** A key that decides how the others are read. Its mistakes are reported with theirs. */
function peek<Value>(trees: Node[], key: string, option: Option<Value>): Value {
  const node = trees.map((tree) => splitOff(tree, key)[0]).findLast(Boolean);
  return node ? option.read(node, new Problems(), option.fallback) : option.fallback;
}

function choosesSections(tree: Node, sections: readonly SectionSchema[]): boolean {
  const keys = ["layout", ...sections.flatMap(({ name, plugin }) => (plugin ? [] : foldName(name)))];
  return propertiesOf(tree).some(
    ({ name, value }) => keys.includes(foldName(name)) && value.type !== "null" && switchOf(value) !== false,
  );
}

function defaultOptions(sections: readonly SectionSchema[]) {
  const entries = sections.filter(({ byDefault }) => byDefault).map(defaultEntry);
  return Object.fromEntries(entries.map(({ section, options }) => [section, options]));
}

/** A preset that the config names lies under the config's own keys, and one from a flag over them. */
export function readLayers(
  layers: readonly Layer[],
  sections: readonly SectionSchema[],
  problems: Problems,
  flagged?: PresetName,
): Layered {
  const files = layers.flatMap((layer) => {
    const tree = parseLayer(layer, problems);
    return tree ? [{ tree, isDropIn: layer.isDropIn }] : [];
  });
  const trees = files.map(({ tree }) => tree);
  // A main file that chooses nothing shows the default banner, and a drop-in must not take that away.
  const extendsDefault =
    peek(trees, "extends", extendsOption) !== null ||
    (files.some(({ isDropIn }) => isDropIn) &&
      files.every(({ tree, isDropIn }) => isDropIn || !choosesSections(tree, sections)));

  const root = rootOption(sections);
  let values: Values = extendsDefault ? { ...root.fallback, ...defaultOptions(sections) } : root.fallback;
  const layouts: LayoutLayer[] = [];
  const lay = (tree: Node, isOwn: boolean, merges: boolean) => {
    const [to, beneath] = [isOwn ? problems : new Problems(), values];
    to.merges = merges;
    values = root.read(tree, to, beneath);
    to.merges = false;
    if (values.layout !== beneath.layout) layouts.push({ node: values.layout, isOwn, merges });
  };
  const layPreset = (name: PresetName | null | undefined) => {
    const tree = name && parseJsonc(PRESETS[name]);
    if (tree) lay(tree, false, false);
  };

  if (!flagged) layPreset(peek(trees, "preset", presetOption));
  for (const { tree, isDropIn } of files) lay(tree, true, isDropIn || extendsDefault);
  if (flagged !== "default") layPreset(flagged);
  else {
    values = { ...values, layout: null, display: root.fallback.display };
    layouts.push({ node: null, isOwn: false, merges: false });
  }
  return { values, trees, layouts, extendsDefault };
}
