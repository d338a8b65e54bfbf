import { afterAll, expect, test } from "vitest";
import { addUser, put, reset, sh } from "./host.ts";

const PASS = "systemctl start sysstatus-sample.service";
const FORGET = "rm -rf /var/lib/sysstatus/change-record.json /var/lib/sysstatus-public";

/** What an ordinary user is told of the samples. */
function told() {
  const lines = sh("runuser -u reader -- sysstatus changes --since 1h 2>&1").split("\n");
  return lines.filter((line) => /newcomer|reader was|port \d|wobbly|sample/.test(line)).join("\n");
}

afterAll(() => {
  sh(
    "systemctl stop wobbly; rm /etc/systemd/system/wobbly.service; userdel newcomer; userdel -rf reader 2>&1",
  );
  reset();
  sh(FORGET);
});

test("the timer's unit finds real changes, and an ordinary user can read them", async () => {
  reset();
  addUser("reader");
  sh(FORGET);
  expect(told()).toContain("no sample has run yet");
  put(
    "/etc/systemd/system/wobbly.service",
    "[Service]\nExecStart=/usr/bin/busybox httpd -f -p 5432\nDynamicUser=yes\nRestart=always\n",
  );
  sh(`sysstatus install; systemctl stop sysstatus-sample.timer; ${PASS}`);
  expect(told()).toBe("");

  sh(`useradd newcomer; usermod -aG sudo newcomer; gpasswd -a reader adm
      systemctl start wobbly; systemctl kill --signal KILL wobbly`);
  await expect.poll(() => sh("ss -Hltn sport 5432; systemctl show -p NRestarts wobbly")).toMatch(/5432.*=1/s);
  sh(`journalctl --sync; ${PASS}; ${PASS}`);
  const text = told();
  expect(text).toContain("newcomer was added, and is in sudo");
  expect(text).toContain("reader was added to adm");
  expect(text).toContain("wobbly crashed, and recovered");
  expect(text).toContain("port 5432 is new (busybox)");
  expect(sh("stat -c %a /var/lib/sysstatus /var/lib/sysstatus-public")).toBe("700\n755\n");
});
