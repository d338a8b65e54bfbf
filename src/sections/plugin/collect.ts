import { suggestion } from "../../config/spelling.ts";
import { describeError } from "../../host/errors.ts";
import { realFiles } from "../../host/files.ts";
import type { Host } from "../../host/host.ts";
import type { CacheTriggers } from "../../model/source.ts";
import { askPlugin } from "../../probes/services/plugins/process.ts";
import type { Content, FieldAnswer, FieldList, PluginAlert } from "../../probes/services/plugins/protocol.ts";
import type { PluginOptions, QueryOptions } from "./options.ts";

interface PluginPart {
  name: string;
  title: string;
  content: Content | null;
  /** Why there is no content. */
  reason: string | null;
}

export interface PluginData {
  sections: PluginPart[];
  alerts: PluginAlert[];
  /** Why alerts may be missing. */
  unchecked: string[];
}

export async function collect(host: Host, options: PluginOptions): Promise<PluginData> {
  const described = await askPlugin(host, options, { kind: "describe" });
  const names = described.sections.map(({ name }) => name);
  const stray = options.show?.find((name) => !names.includes(name));
  if (stray !== undefined) throw new Error(`it has no section "${stray}"${suggestion(stray, names)}`);

  const sections = described.sections.flatMap(({ name, title }, index) =>
    options.show?.includes(name) === false
      ? []
      : askPlugin(host, options, { kind: "section", index }).then(
          (content) => ({ name, title, content, reason: null }),
          (error) => ({ name, title, content: null, reason: describeError(error) }),
        ),
  );
  const found = await Promise.allSettled(
    Array.from({ length: described.alertFinders }, (_, index) =>
      askPlugin(host, options, { kind: "alerts", index }),
    ),
  );
  return {
    sections: await Promise.all(sections),
    alerts: found.flatMap((result) => (result.status === "fulfilled" ? result.value : [])),
    unchecked: found.flatMap((result) => (result.status === "rejected" ? describeError(result.reason) : [])),
  };
}

export async function answerAboutFields(
  host: Host,
  { request, ...options }: QueryOptions,
): Promise<FieldList | FieldAnswer> {
  if (request.kind === "field") return askPlugin(host, options, request);
  const { fields } = await askPlugin(host, options, request);
  if (options.cache_seconds === 0) return fields;
  const withValue = (field: FieldList[number]) =>
    askPlugin(host, options, { kind: "field", name: field.name, argument: null }).then(
      (answer) => ({ ...field, answer }),
      (error) => ({ ...field, error: describeError(error) }),
    );
  return Promise.all(fields.map(withValue));
}

/** What an earlier version of the plugin said is dropped. */
export function cacheTriggers(host: Host, { path }: PluginOptions): CacheTriggers | null {
  if (host.mounts.blockingMountOn(path)) return null;
  const files = [
    path,
    ...(realFiles.stat(path)?.isDirectory() ? realFiles.list(path) : []).map((name) => `${path}/${name}`),
  ];
  const code = files.filter((file) => /\.m?js$/.test(file));
  return { dropOnChange: code.map((file) => realFiles.stat(file)?.ctimeMs).join(), refreshOnChange: "" };
}
