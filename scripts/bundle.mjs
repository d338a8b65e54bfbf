// The bundler's settings, shared by every script that builds or runs the TypeScript source.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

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

/** Parts that libraries load and we never use: dbus-next's stand-in for BigInt, and the tables of jsonc-parser's formatter. */
const leftOut = {
  name: "left-out",
  setup(bundler) {
    bundler.onResolve({ filter: /^(jsbi|\.\/string-intern)$/ }, () => ({
      path: path.join(projectRoot, "scripts/left-out.cjs"),
    }));
  },
};

/** Bun's bundler takes the same plugins as esbuild. */
export const sharedPlugins = [rawImports, leftOut];

/**
 * The `long` package, which dbus-next uses, compiles WebAssembly as it loads, and works without if that yields
 * nothing. An exception would do too, but makes V8 parse the package again.
 */
export const sharedDefines = { "WebAssembly.Module": "Object", "WebAssembly.Instance": "Object" };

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
    define: { ...sharedDefines, ...options.define },
    plugins: [...(options.plugins ?? []), ...sharedPlugins],
  });
  return { code: outputFiles[0].text, inputs: Object.keys(metafile.inputs) };
}

/** The exports of a TypeScript module. */
export async function loadSource(entry) {
  const module = {};
  new Function("module", "require", (await bundle(entry)).code)(module, createRequire(import.meta.url));
  return module.exports;
}
