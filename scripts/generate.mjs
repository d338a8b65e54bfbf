// Writes the generated files. With --check it writes nothing, and fails if any is stale.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { loadSource, projectRoot } from "./bundle.mjs";

process.chdir(projectRoot);
const { wholeFiles, docParts } = await loadSource("scripts/generated-files.ts");
const parts = await docParts();

function withParts(page) {
  return page.replace(/(<!-- generated: (.+?) -->\n).*?(<!-- end -->)/gs, (_, start, name, end) => {
    if (!(name in parts)) throw new Error(`the docs ask for "${name}", which is not generated`);
    return `${start}${parts[name]}\n${end}`;
  });
}

const pages = readdirSync("docs", { recursive: true })
  .filter((name) => name.endsWith(".md"))
  .map((name) => [`docs/${name}`, withParts(readFileSync(`docs/${name}`, "utf8"))]);

for (const [file, content] of [...Object.entries(wholeFiles()), ...pages]) {
  if (existsSync(file) && readFileSync(file, "utf8") === content) continue;
  if (process.argv.includes("--check")) {
    console.error(`${file} is stale; run npm run generate`);
    process.exitCode = 1;
  } else {
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, content);
  }
}
