import { afterAll, expect, test } from "vitest";
import { CONFIG, put, reset, sh } from "./host.ts";

afterAll(() => {
  sh("systemctl stop inbox; rm -rf /opt/mailer /root/inbox /var/lib/sysstatus/notify.json");
  reset();
});

// Like exim, it delivers from a child that has given up root and regains it through a setuid program.
const MAILER = `#!/bin/sh
text=$(cat)
(sleep 1; { setpriv --reuid=65534 /opt/mailer/id -u; echo "$text"; } | busybox nc 127.0.0.1 2525) >/dev/null 2>&1 &
`;

test("under the unit a mailer can fork, regain root and reach the network", async () => {
  reset();
  put("/opt/mailer/send", MAILER, "755");
  put(CONFIG, { checks: { Backup: { file: "/none" } }, notify: { run: "/opt/mailer/send" } });
  sh(`install -m 4755 /usr/bin/id /opt/mailer/id; : >/root/inbox
    systemd-run --quiet --collect --unit inbox systemd-socket-activate --listen 127.0.0.1:2525 --accept --inetd sh -c 'cat >>/root/inbox'
    until ss -ltn | grep -q :2525; do sleep 0.1; done
    sysstatus install; systemctl start sysstatus-sample.service`);
  await expect.poll(() => sh("cat /root/inbox"), { timeout: 30_000 }).toMatch(/^0\n.*New, critical: Backup/s);
});
