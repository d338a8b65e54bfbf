// The bundler's settings, shared by every script that builds or runs the TypeScript source.
import { readFileSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { leanLibraries } from "./lean-libraries.mjs";
import { linkChunks } from "./link-chunks.mjs";

export const projectRoot = fileURLToPath(new URL("..", import.meta.url));

/** `import text from "./file?raw"`, as Vite has it. */
const rawImports = {
  name: "raw-imports",
  setup(bundler) {
    bundler.onResolve({ filter: /\?raw$/ }, ({ path: file, resolveDir }) => ({
      path: path.relative(projectRoot, path.resolve(resolveDir, file.slice(0, -"?raw".length))),
      namespace: "raw",
    }));
    bundler.onLoad({ filter: /./, namespace: "raw" }, ({ path: file }) => ({
      contents: readFileSync(path.join(projectRoot, file), "utf8"),
      loader: "text",
    }));
  },
};

export async function bundle(entry, options = {}) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: projectRoot,
    entryPoints: [entry],
    bundle: true,
    write: false,
    metafile: true,
    platform: "node",
    target: "node20",
    format: "cjs",
    // jsonc-parser's main build is UMD, which cannot be bundled.
    mainFields: ["module", "main"],
    legalComments: "none",
    ...options,
    plugins: [...(options.plugins ?? []), rawImports, ...leanLibraries],
  });
  const chunks = new Map(outputFiles.map((file) => [path.basename(file.path), file.text]));
  const imports = Object.values(metafile.inputs).flatMap((input) => input.imports);
  // Such a module's exports are assigned late, and linked chunks copy each other's exports as they load.
  const late = imports.find(
    ({ kind, path: file }) => kind === "require-call" && metafile.inputs[file]?.format === "esm",
  );
  if (late && options.splitting) throw new Error(`${late.path} is an ES module, and must not be required`);
  const builtins = [...new Set(imports.map((each) => each.path).filter(isBuiltin))];
  return { code: outputFiles[0].text, chunks, builtins, inputs: Object.keys(metafile.inputs) };
}

/** One script, in which code is compiled only when a run reaches it. It is a function of `require`. */
export async function bundleAsChunks(entry, plugins = []) {
  // figlet asks where it is, to look for fonts that we hand it ourselves.
  const define = { "import.meta": "undefined", __dirname: '"/"' };
  const { chunks, ...rest } = await bundle(entry, {
    minify: true,
    format: "esm",
    splitting: true,
    outdir: "dist",
    define,
    plugins,
  });
  return { ...rest, code: linkChunks(chunks, `${path.basename(entry, ".ts")}.js`) };
}

/** The exports of a TypeScript module. */
export async function loadSource(entry) {
  const module = {};
  new Function("module", "require", (await bundle(entry)).code)(module, createRequire(import.meta.url));
  return module.exports;
}
