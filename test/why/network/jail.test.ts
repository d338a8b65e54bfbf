import { expect, test } from "vitest";
import { hostWithFail2ban } from "../../support/fail2ban.ts";
import { explained } from "../../support/why.ts";

test.each([
  [`echo "['add', 'sshd', 'auto']"`, "The config does not enable nginx."],
  [`echo "['add', 'nginx', 'auto']"`, expect.stringContaining("has not been reloaded")],
  [
    `[ "$1" = -d ] || echo 'fail2ban [9]: ERROR   Have not found any log file' >&2`,
    "Have not found any log file",
  ],
])("says why a jail does not run (%#)", async (dump, last) => {
  expect((await explained(hostWithFail2ban(dump), "jail:nginx")).text.at(-1)).toEqual(last);
});
