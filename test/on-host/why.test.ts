import { beforeAll, expect, onTestFinished, test } from "vitest";
import { addUser, attempt, copyIn, mountImage, put, reset, sh } from "./host.ts";

const CONFIG = "/tmp/why.json";
const why = (words) => attempt(`sysstatus why -c ${CONFIG} --timeout 60000 ${words}`).stdout;
const whyAsUser = (words) =>
  attempt(`su - wanda -c 'sysstatus why -c ${CONFIG} --timeout 60000 ${words}'`).stdout;

beforeAll(() => {
  reset();
  addUser("wanda");
});

test("units tell how they ended, and only root gets their log", () => {
  onTestFinished(() => {
    sh(`systemctl disable --now why-idle; rm /etc/systemd/system/why-*
        systemctl daemon-reload; systemctl reset-failed`);
  });
  const units = {
    backup: "Type=oneshot\nExecStart=sh -c 'echo vault timed out; exit 3'",
    early: "ExecStartPre=/bin/false\nExecStart=sleep 600",
    idle: "ExecStart=sleep 600\n[Install]\nWantedBy=multi-user.target",
  };
  for (const [name, text] of Object.entries(units))
    put(`/etc/systemd/system/why-${name}.service`, `[Service]\n${text}\n`);
  put(CONFIG, { services: { "why-idle": {} } });
  sh(`systemctl daemon-reload; systemctl enable --now why-idle; systemctl stop why-idle
      systemctl start why-backup why-early || true; journalctl --sync`);
  const all = why("why-");
  expect(all).toMatch(
    /why-backup has failed.*\n +It exited with code 3 on .*\n(.*\n)*? +[\d:]+ vault timed out\n/,
  );
  expect(all).toContain("/bin/false (ExecStartPre) exited with code 1");
  expect(all).toMatch(/why-idle is not running.*\n +It (was killed by SIGTERM|stopped) on /);
  const asUser = whyAsUser("why-backup");
  expect(asUser).toContain("With sudo, this would also show its last log lines.");
  expect(asUser).not.toContain("vault");
});

test("a full disk shows its files and a deleted one, past a bind mount and a dead mount", () => {
  mountImage("ext4", "/mnt/why", "200M");
  onTestFinished(() => {
    sh(`systemctl stop why-holder; kill -KILL $(cat /tmp/fuse.pid)
        umount --lazy /mnt/why/dead /mnt/why-bound /mnt/why`);
  });
  copyIn("test/on-host/silent-fuse.pl", "/root");
  sh(`cd /mnt/why; mkdir -p open/deep dead /mnt/why-bound; mkdir -m 700 secret
      fallocate -l 50M open/deep/big; fallocate -l 30M secret/keys; fallocate -l 75M app.log
      mount --bind open /mnt/why-bound
      systemd-run --quiet --unit why-holder --service-type exec -p PrivateTmp=yes \\
        -p StandardInput=file:/mnt/why/app.log sleep 600; rm app.log
      [ -e /dev/fuse ] || mknod /dev/fuse c 10 229; exec 3<>/dev/fuse; cd /
      mount -i -t fuse -o fd=3,rootmode=40000,user_id=0,group_id=0,allow_other dead /mnt/why/dead
      setsid perl /root/silent-fuse.pl </dev/null >/dev/null 2>&1 & echo $! >/tmp/fuse.pid`);
  put(CONFIG, { storage: { mounts: ["/mnt/why"] }, alerts: null });
  expect(why("disk:/mnt/why").split("\n").slice(1, -2)).toEqual([
    expect.stringMatching(/^ +75.0 MiB {2}\/mnt\/why\/app.log, deleted but held open by sleep \(pid \d+\)$/),
    "    50.0 MiB  /mnt/why/open/deep/big",
    "    30.0 MiB  /mnt/why/secret/keys",
  ]);
  const asUser = whyAsUser("disk:/mnt/why");
  expect(asUser).toMatch(
    /50.0 MiB {2}\/mnt\/why\/open\/deep\/big\n +With sudo, .* 2 places that you may not read/,
  );
  expect(asUser).not.toMatch(/keys|app\.log/);
});
