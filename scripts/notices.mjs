import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { projectRoot } from "./bundle.mjs";

/** The licences of the packages that the given bundler inputs came from. */
export function thirdPartyNotices(inputs) {
  const packages = new Set(inputs.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
  const notices = [...packages].sort().map((directory) => {
    const read = (file) => readFileSync(path.join(projectRoot, directory, file), "utf8");
    const { name, version, license } = JSON.parse(read("package.json"));
    const file = readdirSync(path.join(projectRoot, directory)).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version} (${license.type ?? license})\n\n${file ? read(file).trim() : ""}`.trim();
  });
  return `sysstatus includes these packages.\n\n${notices.join(`\n\n${"-".repeat(72)}\n\n`)}\n`;
}
