// Bundler plugins that keep libraries from doing, as they load, work that we never need.
import { readFileSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";

const require = createRequire(import.meta.url);

/** By file: the text to find, and what takes its place. The build fails if an upgrade moves one. */
const PATCHES = {
  // Touching the standard streams sets them up. We never hand one to a child.
  "execa/lib/utils/standard-stream.js": [["[process.stdin, process.stdout, process.stderr]", "[]"]],
  "execa/lib/stdio/direction.js": [
    ["[0, process.stdin]", "[0]"],
    ["[1, 2, process.stdout, process.stderr]", "[1, 2]"],
  ],
  // This pattern loads Unicode tables, to prettify a command line that we never print.
  "execa/lib/arguments/escape.js": [["= getSpecialCharRegExp();", "= /\\0/g;"]],
  // Wording an error would look at the working directory, which may be gone or on a dead share.
  "execa/lib/arguments/cwd.js": [["cwd === getDefaultCwd()", "true"]],
  "execa/lib/arguments/file-url.js": [["file instanceof URL ? fileURLToPath(file) : file", "file"]],
  "execa/lib/stdio/native.js": [["tty.isatty(targetFdNumber)", "false"]],
  "execa/lib/arguments/specific.js": [["debuglog('execa').enabled", "false"]],
  "execa/lib/return/message.js": [["inspect(ipcMessage)", "ipcMessage"]],
  // Without a reason, aborting builds an exception.
  "execa/lib/methods/main-async.js": [["controller.abort();", "controller.abort('done');"]],
  "execa/index.js": [[/export const execaSync[\s\S]*/, ""]],
  // We send no other signal, and print none of their descriptions.
  "execa/lib/terminate/signal.js": [
    ["import {constants} from 'node:os';", "const constants = {signals: {SIGKILL: 9, SIGTERM: 15}};"],
    ["import {signalsByName} from 'human-signals';", ""],
    ["signalsByName[signal].description", "signal"],
  ],
  // One library is for Windows, and the other for npm's scripts.
  "execa/lib/arguments/options.js": [
    ["import crossSpawn from 'cross-spawn';", ""],
    ["import {npmRunPathEnv} from 'npm-run-path';", "const npmRunPathEnv = ({env}) => env;"],
    [
      "crossSpawn._parse(processedFile, processedArguments, processedOptions)",
      "{command: processedFile, args: processedArguments, options: processedOptions}",
    ],
  ],
  // Only cookie authentication needs crypto.
  "dbus-next/lib/handshake.js": [["require('crypto')", "null"]],
  "dbus-next/lib/marshall.js": [
    [
      "require('assert')",
      "Object.assign((holds) => holds || require('assert')(holds), { strictEqual: (a, b, why) => a === b || require('assert').fail(why) })",
    ],
  ],
  // We say ourselves when there is colour.
  "kleur/index.mjs": [["process.stdout && process.stdout.isTTY", "false"]],
  // The library for 64-bit numbers compiles WebAssembly as it loads. We send none, and BigInt reads them.
  "dbus-next/lib/marshallers.js": [["require('long')", "null"]],
  "dbus-next/lib/dbus-buffer.js": [
    [
      "require('long')",
      "function (low, high, unsigned) { this.toString = () => String(BigInt[unsigned ? 'asUintN' : 'asIntN'](64, (BigInt(high) << 32n) | BigInt(low >>> 0))); }",
    ],
  ],
  "@nornagon/put/index.js": [["[ 8, 16, 24, 32, 64 ]", "[16, 32]"]],
  "safe-buffer/index.js": [[/^[\s\S]*$/, "exports.Buffer = Buffer;"]],
  // Its formatter builds tables of indents.
  "jsonc-parser/lib/esm/impl/format.js": [[/import \{([^}]*)\} from '.\/string-intern';/, "let $1;"]],
};

/** The features of execa that `host/run.ts` does not use. Each of their exports does nothing. */
const UNUSED_EXECA =
  /^execa\/lib\/(?:ipc\/(?!array|buffer-messages)|pipe\/|convert\/|verbose\/(?!values)|transform\/generator|terminate\/cleanup|methods\/(?:main-sync|template))/;

function doingNothing(source) {
  const names = [...source.matchAll(/^export (?:const|function|async function) (\w+)/gm)].map(
    ([, name]) => name,
  );
  return names.map((name) => `export const ${name} = () => {};`).join("\n");
}

const patches = {
  name: "patches",
  setup(bundler) {
    bundler.onLoad({ filter: /node_modules/ }, ({ path }) => {
      const file = path.split("node_modules/").at(-1);
      if (UNUSED_EXECA.test(file)) return { contents: doingNothing(readFileSync(path, "utf8")) };
      const edits = PATCHES[file];
      if (!edits) return undefined;
      const apply = (text, [from, to]) => {
        const patched = text.replace(from, to);
        if (patched === text) throw new Error(`${path} no longer has ${from}`);
        return patched;
      };
      return { contents: edits.reduce(apply, readFileSync(path, "utf8")) };
    });
  },
};

/** Parts of dbus-next that we never reach: its native addon, X11 and other transports. */
const unusedParts = {
  name: "unused-parts",
  setup(bundler) {
    bundler.onResolve({ filter: /^(usocket|event-stream|jsbi|\.\/address-x11)$/ }, ({ path, importer }) =>
      importer.includes("dbus-next") ? { path, namespace: "unused" } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: "unused" }, () => ({ contents: "module.exports = {};" }));
  },
};

function builtinAsModule(name) {
  const names = Object.keys(require(name)).filter((key) => /^[a-z]\w*$/i.test(key));
  const source = name === "process" ? "globalThis.process" : `require("node:${name}")`;
  const load = `const load = (key) => (key ? ${source}[key] : ${source});`;
  const exports = names.map(
    (key) => `const _${key} = /* @__PURE__ */ load("${key}"); export { _${key} as ${key} };`,
  );
  return [load, "export default /* @__PURE__ */ load();", ...exports].join("\n");
}

/**
 * Left to itself the bundler copies every property of a Node module for each file that imports it, and loads
 * modules that only dropped code wanted.
 */
const plainBuiltins = {
  name: "plain-builtins",
  setup(bundler) {
    bundler.onResolve({ filter: /^[a-z]/ }, ({ path, kind }) =>
      kind === "import-statement" && isBuiltin(path)
        ? { path: path.replace(/^node:/, ""), namespace: "builtin", sideEffects: false }
        : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: "builtin" }, ({ path }) => ({
      contents: builtinAsModule(path),
    }));
  },
};

export const leanLibraries = [patches, unusedParts, plainBuiltins];
