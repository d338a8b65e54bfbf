// The entry of the standalone program, which carries its own runtime and compiled code.
import "./core-modules.ts";
import { main } from "./main.ts";

main(process.argv.slice(2), [process.execPath]).then(({ exitCode }) => process.exit(exitCode));
