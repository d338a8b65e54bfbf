import type { OwnCheck } from "../../../config/checks-option.ts";

/** The `section` that their alerts carry. */
export const OWN_SECTION = "checks";

/** The code of each kind of check, by the name of its source. */
export const OWN_CHECKS = {
  "own:file": () => import("./file-age.ts"),
  "own:run": () => import("./command.ts"),
};

export function sourceNameOf({ run }: OwnCheck): keyof typeof OWN_CHECKS {
  return run === null ? "own:file" : "own:run";
}
