import { expect, test } from "vitest";
import { hostWithFail2ban } from "../../support/fail2ban.ts";
import { explained } from "../../support/why.ts";

test("lists the bans, and the networks that they share", async () => {
  const { text } = await explained(hostWithFail2ban(":"), "bans:sshd");
  expect(text).toEqual(
    expect.arrayContaining(["The jail reads /var/log/auth.log.", "2001:db8::1", "2  192.0.2.0/24"]),
  );
});
