// The parts of the .deb that are derived from the source.
import { COMPLETIONS } from "../src/cli/commands/completions.ts";
import { hookScript } from "../src/install/scripts.ts";

export const hook = hookScript(["/usr/bin/sysstatus"]);

export const completions = {
  "usr/share/bash-completion/completions/sysstatus": COMPLETIONS.bash(),
  "usr/share/zsh/vendor-completions/_sysstatus": COMPLETIONS.zsh(),
  "usr/share/fish/vendor_completions.d/sysstatus.fish": COMPLETIONS.fish(),
};
