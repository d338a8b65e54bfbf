import { Absent } from "../host/errors.ts";
import { SECTIONS } from "../sections/index.ts";
import type { Section } from "../sections/section.ts";
import { foldFieldName } from "../template/scope.ts";
import { UNSET } from "../template/value.ts";
import type { Field } from "./field.ts";

/** A section's own fields, for use anywhere: `{services.status@nginx}`. */
async function fieldsOf(section: Section): Promise<Field[]> {
  const { fields } = (await section.loadFields?.()) ?? {};
  // A command or a banner's text could name itself, and would then wait for itself.
  if (!fields || section.title === null) return [];
  return fields.list.map(({ name, help, selects }) => ({
    name: `${section.name}.${name}`,
    help,
    selects: selects ? "NAME" : undefined,
    async read({ host, config, display, selector, dataOf }) {
      const configured = config.sections[section.name] ?? {};
      const options = selects && selector !== null ? fields.including(configured, selector) : configured;
      const data = await dataOf(section, options).catch((error: unknown) => {
        if (error instanceof Absent && section.options.fields?.optional) return null;
        throw error;
      });
      return data === null ? UNSET : fields.read(name, data, selector, { options, display, now: host.now() });
    },
  }));
}

/** With a name, only the sections that it could belong to are loaded. */
export async function sectionFields(name = ""): Promise<Field[]> {
  const candidates = SECTIONS.filter(
    (section) => name === "" || foldFieldName(name).startsWith(foldFieldName(section.name)),
  );
  return (await Promise.all(candidates.map(fieldsOf))).flat();
}
