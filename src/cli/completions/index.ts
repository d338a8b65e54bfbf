import { script as bash } from "./bash.ts";
import { script as fish } from "./fish.ts";
import { script as zsh } from "./zsh.ts";

export const COMPLETIONS: Record<string, () => string> = { bash, zsh, fish };
