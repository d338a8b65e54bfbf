import { isPluginOptions } from "../../sections/plugin/options.ts";
import type { Explainer } from "../explainer.ts";

export const explain: Explainer = ({ host, config, subject }, notes) => {
  const [name] = subject.split("/");
  const plugin = Object.values(config.sections)
    .filter(isPluginOptions)
    .find((each) => each.name === name);
  if (!plugin) return notes.say(`The plugin ${name} raised it.`);
  notes.say(`The plugin ${name} raised it, from ${plugin.path}.`, { plugin: plugin.name, path: plugin.path });
  // The values are left out, since they can hold a token.
  const keys = Object.keys(plugin.settings);
  if (keys.length > 0) notes.say(`${host.configSource?.path ?? "The config"} sets its ${keys.join(", ")}.`);
  if (plugin.cache_seconds) notes.say(`Its answer is kept for ${plugin.cache_seconds} seconds.`);
};
