// The package's executable. It stays tiny, because it is the one file that has no code cache.
import { compileBundle } from "../host/code-cache.ts";
import type { main } from "./main.ts";

declare const BUILD_ID: string;

const bundle = compileBundle(`${__dirname}/main.cjs`, BUILD_ID);
const loaded: { main: typeof main } = bundle.script.runInThisContext()({}, require);
loaded.main(process.argv.slice(2), [process.execPath, __filename]).then(({ exitCode, features }) => {
  bundle.save(features);
  process.exit(exitCode);
});
