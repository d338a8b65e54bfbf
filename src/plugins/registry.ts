import type { FieldReader, Fields, Plugin, RunOptions, Section } from "../../plugin-api.d.ts";
import type { Host } from "../host/host.ts";
import type { Description, Request } from "../probes/services/plugins/protocol.ts";
import { alertsAnswer, fieldAnswer, sectionAnswer } from "./answers.ts";

const MOST_PARTS = 32;

function requireFunction(value: unknown, what: string): void {
  if (typeof value !== "function") throw new Error(`${what} must be a function`);
}

/** What a plugin has registered. `api` is all that the plugin sees of it. */
export class Registry {
  readonly api: Plugin;
  private readonly fields = new Map<string, { help: string; read: FieldReader }>();
  private readonly sections: Section[] = [];
  private readonly alertFinders: (() => unknown)[] = [];

  constructor(host: Host, name: string, settings: Record<string, unknown>) {
    this.api = {
      name,
      settings,
      fields: (fields) => this.addFields(fields, ""),
      section: (section) => {
        requireFunction(section?.collect, "a section's collect");
        if (this.sections.push(section) > MOST_PARTS)
          throw new Error(`it has more than ${MOST_PARTS} sections`);
      },
      alerts: (find) => {
        requireFunction(find, "what alerts() is given");
        if (this.alertFinders.push(find) > MOST_PARTS)
          throw new Error(`it calls alerts() more than ${MOST_PARTS} times`);
      },
      run: (program, args = [], { cwd, env, user }: RunOptions = {}) =>
        host.output(program, args, {
          cwd,
          env,
          user: user && { uid: user.uid, gid: user.gid },
          sharesGroup: true,
        }),
      distrust: (path) => host.distrust(path),
    };
  }

  async answer(request: Request): Promise<unknown> {
    if (request.kind === "describe") return this.describe();
    if (request.kind === "field")
      return fieldAnswer(await this.fields.get(request.name)?.read(request.argument));
    if (request.kind === "section") return sectionAnswer(await this.sections[request.index]?.collect());
    return alertsAnswer(await this.alertFinders[request.index]?.());
  }

  private describe(): Description {
    return {
      fields: [...this.fields].map(([name, { help }]) => ({ name, help })),
      sections: this.sections.map(({ name = this.api.name, title }) => ({
        name: String(name),
        title: String(title ?? name),
      })),
      alertFinders: this.alertFinders.length,
    };
  }

  private addFields(fields: Fields, prefix: string): void {
    for (const [key, field] of Object.entries(fields)) {
      const name = prefix + key;
      if (!/^\w[\w.-]*$/.test(key)) throw new Error(`"${name}" cannot be a field's name`);
      if (typeof field === "function") this.fields.set(name, { help: "", read: field });
      else if (typeof field !== "object" || field === null) requireFunction(field, `the field "${name}"`);
      else if (typeof field.help === "string" && typeof field.read === "function")
        this.fields.set(name, { help: field.help, read: field.read });
      else this.addFields(field as Fields, `${name}.`);
    }
  }
}
