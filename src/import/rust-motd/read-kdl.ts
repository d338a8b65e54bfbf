import { getLocation, InvalidKdlError, type Node } from "@bgotink/kdl";
import { parse } from "@bgotink/kdl/v1-compat";
import { ImportError, type Note } from "../draft.ts";
import { Settings } from "../settings.ts";
import { ARGUMENT, type Component, type MotdConfig } from "./component.ts";

type Pair = [string, unknown];

const lineOf = (node: Node) => getLocation(node)?.start.line ?? null;
const childrenOf = (node: Node) => node.children?.nodes ?? [];
const entriesOf = (node: Node) =>
  node.entries.map((entry): Pair => [entry.getName() ?? ARGUMENT, entry.getValue()]);

/** `width 80` is a key with a value. A node of any other shape has a value that fits no key. */
function asPair(node: Node): Pair {
  const isPlain = node.entries.length === 1 && childrenOf(node).length === 0;
  return [node.getName(), isPlain ? node.entries[0]?.getValue() : {}];
}

function flatSettings(node: Node, notes: Note[]): Settings {
  return new Settings(
    node.getName(),
    lineOf(node),
    [...entriesOf(node), ...childrenOf(node).map(asPair)],
    notes,
  );
}

function component(node: Node): Component {
  const settings = new Settings(node.getName(), lineOf(node), entriesOf(node));
  return { settings, children: childrenOf(node).map((child) => flatSettings(child, settings.notes)) };
}

function parseNodes(text: string): Node[] {
  try {
    return parse(text, { storeLocations: true }).nodes;
  } catch (error) {
    if (!(error instanceof InvalidKdlError)) throw error;
    const [first = error] = error.flat();
    const reason = first.message.includes("RangeError")
      ? "it is nested too deeply"
      : first.message.replace(/ at \d+:\d+$/, "");
    const line = first.start?.line ?? text.trimEnd().split("\n").length;
    throw new ImportError(`not valid KDL (version 1): ${reason}`, line);
  }
}

export function readKdl(text: string): MotdConfig {
  const nodes = parseNodes(text);
  const lists = nodes.filter((node) => node.getName() === "components");
  if (lists.length === 0)
    throw new ImportError('this is no config of rust-motd or fastfetch: it has no "components" block');
  const global = nodes.find((node) => node.getName() === "global");
  const notes: Note[] = [];
  for (const node of nodes) {
    const settings = new Settings(node.getName(), lineOf(node), entriesOf(node), notes);
    if (lists.includes(node)) settings.finish();
    else if (node !== global) settings.note('left out, because it stands outside "components"');
  }
  return {
    global: global ? flatSettings(global, notes) : new Settings("global", null, [], notes),
    components: lists.flatMap(childrenOf).map(component),
    notes,
  };
}
