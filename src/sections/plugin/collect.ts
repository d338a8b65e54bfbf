import { suggestion } from "../../config/spelling.ts";
import { describeError } from "../../host/errors.ts";
import type { Host } from "../../host/host.ts";
import type { PluginData } from "./data.ts";
import type { PluginOptions } from "./index.ts";
import { askPlugin } from "./process.ts";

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
