// Bundles the source into dist/.
import { createHash } from "node:crypto";
import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import path from "node:path";
import { bundle, projectRoot } from "./bundle.mjs";
import { thirdPartyNotices } from "./notices.mjs";

function emit(name, content, mode = 0o644) {
  const file = path.join(projectRoot, "dist", name);
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(`${file}.new`, content, { mode });
  renameSync(`${file}.new`, file);
}

/** The launcher reads the bundle as Latin-1, which is quicker. The bundler escapes all but patterns. */
function asciiOnly(code) {
  return code.replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** Large libraries get files of their own, so that a run that does not use them never reads them. So does the one real import(). */
const APART = [
  "execa",
  "src/host/system-information-queries.ts",
  "src/render/art/large-text.ts",
  "src/plugins/import-module.ts",
  "src/import/import-config.ts",
  "src/formats/html/html-page.ts",
];
/** Every action but the banner, which would only weigh on a login's code cache. */
const ACTIONS = "src/cli/actions.ts";
const apartName = (source) => `${path.basename(source, ".ts")}.cjs`;
const keepApart = {
  name: "keep-apart",
  setup(bundler) {
    bundler.onResolve({ filter: /./ }, ({ path: file, kind }) =>
      kind === "dynamic-import" &&
      [...APART, ACTIONS].some((source) => path.basename(source) === path.basename(file))
        ? { path: `./${apartName(file)}`, external: true }
        : undefined,
    );
  },
};

// The launcher runs the main bundle as a vm.Script, which has no import() and no module scope of its own.
const PROGRAM = { minify: true, plugins: [keepApart], supported: { "dynamic-import": false } };
const actions = await bundle(ACTIONS, PROGRAM);
const main = await bundle("src/cli/main.ts", {
  ...PROGRAM,
  banner: { js: "(function (module, require) {" },
  footer: { js: "return module.exports})" },
});
const apart = await Promise.all(APART.map((source) => bundle(source, { minify: true })));
const mainCode = asciiOnly(main.code);
const launcher = await bundle("src/cli/launcher.ts", {
  minify: true,
  banner: { js: "#!/usr/bin/env node" },
  define: { BUILD_ID: JSON.stringify(createHash("sha256").update(mainCode).digest("hex").slice(0, 16)) },
});

emit("main.cjs", mainCode);
emit(apartName(ACTIONS), actions.code);
for (const [index, { code }] of apart.entries()) emit(apartName(APART[index]), code);
emit("sysstatus.cjs", launcher.code, 0o755);
emit(
  "THIRD-PARTY-LICENSES.txt",
  thirdPartyNotices([main, actions, ...apart].flatMap(({ inputs }) => inputs)),
);
