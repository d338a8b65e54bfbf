import { afterAll, expect, test } from "vitest";
import { attempt, IDLE, reset, sh } from "../host.ts";

const PAM = "/etc/pam.d/sshd";
const INSTALL = "dpkg --install /root/sysstatus.deb </dev/null";
const stock = () => attempt("stat -c %a /etc/update-motd.d/10-uname; dpkg-statoverride --list").stdout;

afterAll(() => {
  sh(`mv ${PAM}.kept ${PAM}; ${INSTALL}`);
  reset();
});

test("a purge puts back the stock scripts, and takes the file route away", () => {
  const before = stock();
  sh(`sed -i.kept '/motd.dynamic$/d' ${PAM}; sysstatus install --no-timer --replace-stock --refresh 1h
      test -s /run/motd.d/50-sysstatus.motd; dpkg --verify sysstatus`);
  expect(stock()).toMatch(/^644/);
  sh(`${IDLE}; dpkg --purge sysstatus`);
  expect(stock()).toBe(before);
  expect(
    sh(
      "find /etc /var/lib /run -name '*sysstatus*' -not -path '/run/systemd/*' -not -path '/run/user/*' -not -path '/etc/sysstatus'",
    ),
  ).toBe("");
});
