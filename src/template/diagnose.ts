import {
  isAutomatic,
  type Resolution,
  resolveReference,
  resolveVariable,
  type Scope,
  type TemplateArguments,
} from "./scope.ts";
import { childrenOf, type TemplateNode } from "./tree.ts";

interface Diagnostic {
  offset: number;
  length: number;
  message: string;
}

function allNodes(nodes: TemplateNode[]): TemplateNode[] {
  return nodes.flatMap((node) => [node, ...allNodes(childrenOf(node))]);
}

async function resolutionOf(
  node: TemplateNode,
  scope: Scope,
  own: TemplateArguments,
): Promise<Resolution | null> {
  if (node.kind === "bad") return { explain: () => node.problem };
  if (node.kind === "variable") return resolveVariable(node.name, scope);
  if (!("reference" in node)) return null;
  const reference = isAutomatic(node.reference) ? { ...node.reference, name: "1" } : node.reference;
  return resolveReference(reference, own, scope);
}

/** What would be printed as typed, in every branch. Nothing is read or run. */
export async function diagnose(
  template: string,
  nodes: TemplateNode[],
  scope: Scope,
  own: TemplateArguments,
): Promise<Diagnostic[]> {
  const diagnostics: Diagnostic[] = [];
  for (const node of allNodes(nodes)) {
    const resolution = await resolutionOf(node, scope, own);
    if (!resolution || "read" in resolution || !("offset" in node)) continue;
    const followsDollar =
      node.source.startsWith("{") && template[node.offset - 1] === "$" && template[node.offset - 2] !== "\\";
    const name = node.source.slice(1, -1);
    const hint = /^[A-Z_][A-Z\d_]*$/.test(name) ? `; for the environment variable write {$${name}}` : "";
    const message = followsDollar ? `"${name}" is neither a colour nor a field${hint}` : resolution.explain();
    diagnostics.push({ offset: node.offset, length: node.source.length, message });
  }
  return diagnostics;
}

export function runsCommands(nodes: TemplateNode[]): boolean {
  return allNodes(nodes).some(({ kind }) => kind === "command");
}
