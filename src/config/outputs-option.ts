import { map } from "./map-option.ts";
import { propertiesOf } from "./object-option.ts";
import { choice, refined } from "./option.ts";

export const OUTPUT_FORMATS = ["text", "json", "prometheus", "nagios", "line", "html"] as const;

export type OutputFormat = (typeof OUTPUT_FORMATS)[number];

const files = map(
  'Files that "sysstatus sample" writes, as "PATH": "FORMAT"; null turns one off.',
  choice("The file's format.", "text", OUTPUT_FORMATS),
);

export const outputsOption = refined(files, (value, node, problems) => {
  for (const { name, key } of propertiesOf(node))
    if (/(?:^|\/)\.{0,2}$|^~$|\0/.test(name))
      problems.add("error", key, 'expected the path of a file, such as "/var/www/html/status.html"');
  return value;
});
