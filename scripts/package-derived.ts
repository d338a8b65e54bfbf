// The parts of the packages that are derived from the source.

import { PACKAGED_PROGRAM } from "../src/install/paths.ts";
import { hookScript } from "../src/install/scripts.ts";

export { COMPLETIONS } from "../src/cli/commands/completions.ts";
export { PACKAGED_SCRIPT } from "../src/install/paths.ts";
export const hook = hookScript([PACKAGED_PROGRAM]);
