import { colourStyle, parseColour } from "../render/colour.ts";
import { BOLD } from "../render/style.ts";
import { plainText, type Text } from "../render/text.ts";
import { Canvas } from "./canvas.ts";
import { presentValue } from "./operators.ts";
import { tagPercentage } from "./percentage.ts";
import {
  isAutomatic,
  type Resolution,
  resolveReference,
  resolveVariable,
  type Scope,
  type TemplateArguments,
} from "./scope.ts";
import { type CommandNode, childrenOf, type TemplateNode } from "./tree.ts";
import { unknownValue, type Value } from "./value.ts";

type NodeOf<Kind> = Extract<TemplateNode, { kind: Kind }>;
type PrintedNode = NodeOf<"field" | "command" | "variable">;
type ValueNode = PrintedNode | NodeOf<"when">;

function mayStop(node: TemplateNode): boolean {
  return node.kind === "stop" || childrenOf(node).some(mayStop);
}

async function read(resolution: Resolution): Promise<Value | null> {
  return "read" in resolution ? resolution.read() : null;
}

/** One pass over one tree. A branch that is not taken is never touched. */
class Evaluation {
  private readonly values = new Map<ValueNode, Promise<Value | null>>();
  private lastAutomatic = 0;

  constructor(
    private readonly scope: Scope,
    private readonly own: TemplateArguments,
  ) {}

  async draw(nodes: TemplateNode[], canvas = new Canvas()): Promise<Canvas> {
    this.startEarly(nodes);
    for (const node of nodes) {
      if (canvas.isStopped) break;
      await this.drawNode(node, canvas);
    }
    return canvas;
  }

  /** Starts the fields and commands that are sure to be needed, so that they run side by side. */
  private startEarly(nodes: TemplateNode[]): void {
    for (const node of nodes) {
      if (node.kind === "command" || ("reference" in node && !isAutomatic(node.reference)))
        this.valueOf(node);
      if (node.kind === "compare") this.startEarly([...node.left, ...node.right]);
      if (node.kind === "percent") this.startEarly(childrenOf(node));
      if (mayStop(node)) return;
    }
  }

  /** Null if the node names nothing. */
  private valueOf(node: ValueNode): Promise<Value | null> {
    const value = this.values.get(node) ?? this.lookUp(node);
    this.values.set(node, value);
    return value;
  }

  private async lookUp(node: ValueNode): Promise<Value | null> {
    if (node.kind === "command") return this.scope.runCommand(node.script, await this.variablesFor(node));
    if (node.kind === "variable") return read(resolveVariable(node.name, this.scope));
    const name = isAutomatic(node.reference) ? String(++this.lastAutomatic) : node.reference.name;
    return read(await resolveReference({ ...node.reference, name }, this.own, this.scope));
  }

  private present(node: PrintedNode, value: Value): Text[] {
    const { reference, operator } = node.kind === "field" ? node : { reference: null, operator: null };
    return presentValue(value, reference?.divisor ?? null, operator, this.scope.display);
  }

  async variablesFor({ values }: CommandNode): Promise<Record<string, string>> {
    const entries = values.map(async ({ variable, field, isArithmetic }) => {
      const value = await this.valueOf(field);
      const text = value ? this.present(field, value).map(plainText).join("\n") : field.source;
      // Some shells evaluate a variable's text as code inside $((…)).
      return [variable, isArithmetic && !/^-?\d+$/.test(text) ? "" : text];
    });
    return Object.fromEntries(await Promise.all(entries));
  }

  private async drawNode(node: TemplateNode, canvas: Canvas): Promise<unknown> {
    const theme = this.scope.display.color;
    switch (node.kind) {
      case "text":
        return canvas.writeProse(node.text);
      case "bad":
        return canvas.writeString(node.source);
      case "literal":
        return canvas.writeString(node.text, colourStyle(node.spec, theme));
      case "style":
        return canvas.setStyle(parseColour(node.spec, theme) ?? "", node.endsAtColon);
      case "logo-style": {
        const styles = await this.scope.logoStyles();
        return canvas.setStyle(styles[node.index] ?? styles[0] ?? BOLD, true);
      }
      case "stop":
        canvas.isStopped = true;
        return;
      case "when":
        return this.drawCondition(node, canvas);
      case "compare": {
        const [left, right] = [await this.draw(node.left), await this.draw(node.right)];
        return this.draw(left.text === right.text ? node.same : node.different, canvas);
      }
      case "percent":
        return this.drawPercentage(node, canvas);
      default:
        return this.drawValue(node, canvas);
    }
  }

  private async drawValue(node: PrintedNode, canvas: Canvas): Promise<void> {
    const value = await this.valueOf(node);
    if (!value) return canvas.writeString("source" in node ? node.source : "");
    canvas.write(this.present(node, value));
    canvas.numbers.push(value.number);
    canvas.hasUnknown ||= value.isUnknown ?? false;
    if (node.kind !== "field" || !node.isTag) return;
    canvas.tags++;
    if (value.lines?.length !== 0) canvas.presentTags++;
  }

  private async drawCondition(node: NodeOf<"when">, canvas: Canvas): Promise<void> {
    const value = await this.valueOf(node);
    if (!value) canvas.writeString(node.source);
    if (!value || value.isSet !== node.negated) await this.draw(node.body, canvas);
    if (!value && !canvas.isStopped) canvas.writeString(node.closer);
  }

  private async drawPercentage(node: NodeOf<"percent">, canvas: Canvas): Promise<void> {
    const operands = [await this.draw(node.part), await this.draw(node.whole)];
    if (operands.some(({ hasUnknown }) => hasUnknown))
      return canvas.write(presentValue(unknownValue(null), null, null, this.scope.display));
    // A field brings its raw number, so units cannot mislead. Only literals and command output are parsed.
    const [part = 0, whole = 0] = operands.map(
      ({ numbers, text }) => (numbers.length === 1 ? numbers[0] : null) ?? Number.parseFloat(text),
    );
    if (Number.isFinite(part / whole)) canvas.write([tagPercentage(part / whole, node.inverted)]);
  }
}

/** The lines that a template prints; none if it is hidden. */
export async function evaluate(
  nodes: TemplateNode[],
  scope: Scope,
  own: TemplateArguments = [],
): Promise<Text[]> {
  return (await new Evaluation(scope, own).draw(nodes)).visibleLines;
}

/** The variables that hand a script its `$<…>` values. */
export function commandVariables(node: CommandNode, scope: Scope): Promise<Record<string, string>> {
  return new Evaluation(scope, []).variablesFor(node);
}
