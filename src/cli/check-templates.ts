import { fileAt } from "../config/explain.ts";
import { LINE } from "../config/layout.ts";
import type { LoadedConfig } from "../config/load.ts";
import type { TemplateSite } from "../config/problems.ts";
import { nearest } from "../config/spelling.ts";
import type { Host } from "../host/host.ts";
import { Collection } from "../report/collection.ts";
import { ROW_FIELDS } from "../sections/general_info/fields.ts";
import type { RowName } from "../sections/general_info/options.ts";
import { sectionNamed } from "../sections/index.ts";
import { diagnose, runsCommands } from "../template/diagnose.ts";
import { parseTemplate } from "../template/parse.ts";
import { parseScript } from "../template/parse-command.ts";
import type { TemplateArguments } from "../template/scope.ts";
import { UNSET } from "../template/value.ts";

async function ownFieldNames({ use, section, row }: TemplateSite): Promise<string[]> {
  if (use === "row") return Object.keys(ROW_FIELDS[row as RowName] ?? {});
  const code = use === "format" ? await sectionNamed(section ?? LINE).loadFields?.() : undefined;
  return code?.fields.list.map(({ name }) => name) ?? [];
}

/** Where a position in a JSON string's value lies in the string as it is written. */
function writtenOffset(literal: string, position: number): number {
  return (literal.slice(1).match(/\\u.{4}|\\.|./gs) ?? []).slice(0, position).join("").length + 1;
}

/** Adds a warning for everything in the config's templates that would be printed as typed, or refused. */
export async function checkTemplates(host: Host, loaded: LoadedConfig): Promise<void> {
  const { config, problems } = loaded;
  const scope = await new Collection(host, config).templates();
  for (const site of problems.templates) {
    const { node, use } = site;
    const template: string = node.value;
    const file = fileAt(loaded, node.offset);
    const literal = (file.source ?? "").slice(node.offset - file.start).slice(0, node.length);
    const nodes =
      use === "script" ? [parseScript(template, 0)] : parseTemplate(template, config.display.colorAliases);
    const own: TemplateArguments = (await ownFieldNames(site)).map((name) => [name, () => UNSET]);
    for (const { offset, length, message } of await diagnose(template, nodes, scope, own)) {
      const [start, end] = [writtenOffset(literal, offset), writtenOffset(literal, offset + length)];
      problems.add("warning", { offset: node.offset + start, length: end - start }, message);
    }
    const refusal = template !== "" && runsCommands(nodes) && host.configRefusal();
    if (refusal) problems.add("warning", node, refusal);
    const section =
      use === "line" && /^[\w-]+$/.test(template) && nearest(template, Object.keys(config.sections));
    if (section)
      problems.add("warning", node, `this line is printed as text; did you mean the section "${section}"?`);
  }
}
