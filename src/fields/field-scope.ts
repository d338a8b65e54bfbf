import type { Config } from "../config/config.ts";
import type { Option } from "../config/option.ts";
import { suggestion } from "../config/spelling.ts";
import { describeError } from "../host/errors.ts";
import type { Host } from "../host/host.ts";
import { runShell, type ShellOutput } from "../host/shell.ts";
import type { CollectContext, Templates } from "../model/source.ts";
import { parseAnsi } from "../render/ansi.ts";
import type { Style } from "../render/style.ts";
import type { Text } from "../render/text.ts";
import type { BannerOptions } from "../sections/banner/options.ts";
import { CHANGES } from "../sections/changes/options.ts";
import { banner } from "../sections/index.ts";
import { isPluginOptions } from "../sections/plugin/options.ts";
import { commandVariables, evaluate } from "../template/evaluate.ts";
import { parseTemplate } from "../template/parse.ts";
import { parseScript } from "../template/parse-command.ts";
import type { Resolution, Scope, TemplateArguments } from "../template/scope.ts";
import type { Reference } from "../template/tree.ts";
import { linesValue, numberValue, unknownValue, type Value } from "../template/value.ts";
import { allFields, findField } from "./catalogue.ts";
import { type Field, type Query, REDUCERS } from "./field.ts";
import { findPluginField, pluginFields } from "./plugin-fields.ts";

/** The bytes in a unit such as `GiB` or `MB`; null for any other word. */
function unitBytes(word: string | undefined): number | null {
  const [whole, letter = "", binary] = /^(?:([kKMGTPEZY])(i)?)?B$/.exec(word ?? "") ?? [];
  return whole ? (binary ? 1024 : 1000) ** (letter ? "KMGTPEZY".indexOf(letter.toUpperCase()) + 1 : 0) : null;
}

/** A field that is named answers, even if its section would have nothing to say. */
function insisting({ options }: { options?: Option<object> }): object {
  return options?.fields?.optional ? { optional: false } : {};
}

/** The machine as templates see it, for the length of one collection. */
export class FieldScope implements Scope, Templates {
  readonly display;
  readonly env;

  constructor(
    private readonly host: Host,
    private readonly config: Config,
    private readonly context: CollectContext,
  ) {
    this.display = config.display;
    this.env = host.env;
  }

  evaluate(template: string, own?: TemplateArguments): Promise<Text[]> {
    return evaluate(parseTemplate(template, this.display.colorAliases), this, own);
  }

  async runScript(script: string): Promise<ShellOutput> {
    this.host.requireTrustedConfig();
    const node = parseScript(script, 0);
    return runShell(this.host, node.script, await commandVariables(node, this));
  }

  async runCommand(script: string, variables: Record<string, string>): Promise<Value> {
    const run = () => runShell(this.host, script, variables);
    return this.orUnknown(async () => {
      if (!this.config.hasCallersLines) this.host.requireTrustedConfig();
      const { text } = await this.host.frames.recent("other", JSON.stringify([script, variables]), run);
      return linesValue(text === "" ? [] : parseAnsi(text));
    });
  }

  async findField(reference: Reference, ownNames: string[]): Promise<Resolution> {
    const field =
      this.unlessTaken(await findField(reference.name)) ??
      (await findPluginField(this.query(null), reference.name));
    if (!field) {
      const known = [...(await allFields()), ...(await pluginFields(this.query(null), reference.name))];
      const names = [...ownNames, ...known.map(({ name }) => name)];
      return {
        explain: () =>
          `there is no field "${reference.name}"${suggestion(reference.name, names) || "; see --list-fields"}`,
      };
    }
    const unit = field.selects === "SYMBOL" ? null : unitBytes(reference.arguments.at(-1));
    const members = unit === null ? reference.arguments : reference.arguments.slice(0, -1);
    if (members.length > (field.selects ? 1 : 0))
      return {
        explain: () => `${field.name} does not take "${members.at(-1)}"; a size takes a unit such as GiB`,
      };
    return {
      read: async () => {
        const selector = reference.selector ?? (members[0] === undefined ? null : `"${members[0]}"`);
        const value = await this.read(field, selector);
        return unit === null || value.number === null
          ? value
          : numberValue(value.number, { divisor: unit, digits: 5 });
      },
    };
  }

  /** A plugin that has taken a section's place has taken its fields' names too. */
  private unlessTaken(field: Field | undefined): Field | undefined {
    const owner = field?.name.split(".")[0] ?? "";
    return owner === CHANGES && isPluginOptions(this.config.sections[owner]) ? undefined : field;
  }

  async allFields(): Promise<Field[]> {
    const builtIn = (await allFields()).filter((field) => this.unlessTaken(field));
    return [...builtIn, ...(await pluginFields(this.query(null)))];
  }

  read(field: Field, written: string | null): Promise<Value> {
    return this.orUnknown(() => field.read(this.query(written)));
  }

  /** `written` is the selector as typed; in quotes it is never a reducer. */
  private query(written: string | null): Query {
    const { host, config, display, context } = this;
    return {
      host,
      config,
      display,
      selector: written?.replace(/^"(.*)"$/s, "$1") ?? null,
      reducer: REDUCERS.find((name) => name === written?.toLowerCase()) ?? null,
      dataOf: async (source, changes) => {
        const usual = { ...source.options?.fallback, ...config.sections[source.name] };
        return (await context.read(source, { ...usual, ...changes, ...insisting(source) } as never)).data;
      },
      logoStyles: () => this.logoStyles(),
    };
  }

  /** The distinct colours of the layout's logo or raw art, in the order that they appear. */
  logoStyles(): Promise<Style[]> {
    return this.host.once("logo styles", async () => {
      const banners = this.config.layout.flatMap(({ section, options }) =>
        section === banner.name ? (options as BannerOptions) : [],
      );
      // Art that is a template may ask for these colours itself.
      const options = banners.find(({ logo, file, template }) => (file === null ? logo !== null : !template));
      const picture = options && (await this.context.read(banner, options).catch(() => null));
      return [
        ...new Set(picture?.data.sizes[0]?.flat().flatMap(({ text, style }) => (text.trim() && style) || [])),
      ];
    });
  }

  private async orUnknown(read: () => Value | Promise<Value>): Promise<Value> {
    try {
      return await read();
    } catch (error) {
      const reason = describeError(error);
      const { showErrors, stat } = this.display;
      const saysWhy = showErrors ?? (stat !== false || reason.startsWith("refused"));
      return unknownValue(saysWhy ? reason : null);
    }
  }
}
