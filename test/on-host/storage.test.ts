import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { attempt, copyIn, dataOf, login, mountImage, plain, report, reset, sh } from "./host.ts";

const DISKS = { "/mnt/ext4": "ext4", "/mnt/xfs": "xfs", "/mnt/btrfs": "btrfs", "/mnt/My Disk": "ext4" };

function df(mount) {
  const [total, used, available, percent] = sh(`df -B1 --output=size,used,avail,pcent '${mount}' | tail -1`)
    .trim()
    .split(/ +/);
  return {
    total_bytes: Number(total),
    used_bytes: Number(used),
    available_bytes: Number(available),
    percent,
  };
}

beforeAll(() => {
  for (const [mount, type] of Object.entries(DISKS)) {
    mountImage(type, mount);
    sh(`head -c 50M /dev/zero >'${mount}/data'; sync -f '${mount}'`);
  }
  sh(`btrfs subvolume create /mnt/btrfs/sub >/dev/null; mkdir -p /mnt/sub /mnt/bind
      mount -o subvol=sub $(findmnt -no SOURCE /mnt/btrfs) /mnt/sub; mount --bind /mnt/xfs /mnt/bind; sync -f /mnt/btrfs`);
});

afterAll(() => {
  sh(
    `umount /mnt/sub /mnt/bind ${Object.keys(DISKS)
      .map((mount) => `'${mount}'`)
      .join(" ")}`,
  );
  reset();
});

test("ext4, xfs and btrfs agree with df to the byte, with one row for each filesystem", () => {
  const rows = dataOf("storage");
  const banner = sh("sysstatus --only storage --timeout 20000");
  expect(rows.map(({ mount }) => mount)).toEqual(["/", ...Object.keys(DISKS).sort()]);
  for (const [mount, fs_type] of Object.entries(DISKS)) {
    const { percent, ...bytes } = df(mount);
    expect(rows.find((row) => row.mount === mount)).toMatchObject({ fs_type, ...bytes });
    expect(banner).toMatch(new RegExp(`${mount} .* ${percent} `));
  }
});

test("ext4 that is full but for root's reserve is at 100%", () => {
  sh(
    "install -d -o nobody /mnt/ext4/fill; setpriv --reuid nobody --regid nogroup --clear-groups sh -c 'cat /dev/zero >/mnt/ext4/fill/x' 2>/dev/null || sync -f /mnt/ext4",
  );
  const { alerts } = report({ storage: { mounts: ["/mnt/ext4"] } });
  const { percent } = df("/mnt/ext4");
  sh("rm -r /mnt/ext4/fill");
  expect([percent, alerts[0].message]).toEqual(["100%", expect.stringContaining("/mnt/ext4 is 100% full")]);
});

test("a filesystem that fstab wants writable and that is read-only is an alert", () => {
  sh(
    "cp /etc/fstab /tmp/fstab; echo 'none /mnt/My\\040Disk ext4 noauto 0 0' >>/etc/fstab; mount -o remount,ro '/mnt/My Disk'",
  );
  const { alerts } = report({ storage: { mounts: ["/mnt/My Disk"] } });
  sh("cp /tmp/fstab /etc/fstab");
  expect(alerts).toMatchObject([{ severity: "critical", message: "/mnt/My Disk has gone read-only" }]);
});

const storageAlerts = ({ alerts }) =>
  alerts.filter(({ section }) => section === "storage").map(({ message }) => message);

test("a tmpfs has an alert and a row only while it is full", () => {
  const look = () => {
    const result = report({ alerts: {}, storage: {} });
    const rows = result.sections.find(({ name }) => name === "storage").data;
    const alerts = storageAlerts(result).filter((message) => message.startsWith("/var/spool/small"));
    return [alerts, rows.find(({ mount }) => mount === "/var/spool/small")?.used_bytes];
  };
  sh("mkdir -p /var/spool/small; mount -t tmpfs -o size=1M small /var/spool/small");
  onTestFinished(() => void sh("umount /var/spool/small"));
  expect(look()).toEqual([[], undefined]);
  sh("head -c 1M /dev/zero >/var/spool/small/filler");
  expect(look()).toEqual([["/var/spool/small is 100% full, 0 B left"], df("/var/spool/small").used_bytes]);
});

test("a mount in fstab is missed once systemd has stopped trying, and until it is mounted", () => {
  const missed = () => storageAlerts(report({ alerts: {}, storage: { mounts: ["/mnt/xfs"] } }));
  onTestFinished(
    () => void sh("umount /mnt/my-data || true; cp /tmp/fstab /etc/fstab; systemctl daemon-reload"),
  );
  sh(`cp /etc/fstab /tmp/fstab; mkdir -p /mnt/my-data
      echo 'tmpfs /mnt/my-data tmpfs nofail,x-systemd.after=slow.service 0 0' >>/etc/fstab
      echo 'LABEL=UEFI /boot/efi vfat defaults 0 1' >>/etc/fstab; systemctl daemon-reload`);
  expect(missed()).toEqual(["/mnt/my-data is not mounted"]);
  sh(`systemd-run --quiet --no-block --collect --unit slow --service-type oneshot sleep 600
      systemctl start --no-block /mnt/my-data; ! mountpoint -q /mnt/my-data || exit 1`);
  expect(missed()).toEqual([]);
  sh("systemctl stop slow; systemctl start /mnt/my-data");
  expect(missed()).toEqual([]);
});

describe("a FUSE mount that never answers", () => {
  const probes = () => Number(sh("pgrep --count --exact stat || true"));
  const mountDead = (server) =>
    sh(`[ -e /dev/fuse ] || mknod /dev/fuse c 10 229; mkdir -p /mnt/dead; exec 3<>/dev/fuse
        mount -i -t fuse -o fd=3,rootmode=40000,user_id=0,group_id=0,allow_other dead /mnt/dead
        setsid ${server} </dev/null >/dev/null 2>&1 & echo $! >/tmp/fuse.pid`);

  afterEach(async () => {
    sh("kill -KILL $(cat /tmp/fuse.pid); umount --lazy /mnt/dead");
    await expect.poll(probes).toBe(0);
  });

  test("is not responding, costs no other row, holds up no login and leaves no child", async () => {
    mountDead("sleep 600");
    sh("sysstatus install --no-timer");
    const screen = plain(login());
    expect(screen).toMatch(/\/mnt\/dead +(?:- +)?fuse +not responding\n/);
    expect(screen).toMatch(new RegExp(`/mnt/xfs .* ${df("/mnt/xfs").percent} `));
    await expect.poll(probes).toBe(0);
  });

  test("holds one probe at most, where even SIGKILL cannot end it", () => {
    copyIn("test/on-host/silent-fuse.pl", "/root");
    mountDead("perl /root/silent-fuse.pl");
    for (let run = 0; run < 3; run++)
      expect(sh("sysstatus --only storage | cat")).toMatch(/\/mnt\/dead .* not responding/);
    expect(probes()).toBe(1);
  });

  test("makes a check of a file on it unknown", () => {
    copyIn("test/on-host/silent-fuse.pl", "/root");
    mountDead("perl /root/silent-fuse.pl");
    const checks = { One: { file: "/mnt/dead/a.tar" }, Any: { file: "/mnt/dead/*.tar" } };
    sh("cat >/root/dead.json", JSON.stringify({ layout: [], checks }));
    const { code, stdout } = attempt("sysstatus -c /root/dead.json --json --exit-status");
    const reason = expect.stringMatching(/not responding|in time/);
    expect(JSON.parse(stdout).unchecked).toEqual(["One", "Any"].map((section) => ({ section, reason })));
    expect(code).toBe(3);
  });

  test("is never touched when it is excluded, or is on PATH", () => {
    mountDead("perl /root/silent-fuse.pl");
    expect(dataOf("storage", { exclude_prefixes: ["/mnt/dead"] }).map(({ mount }) => mount)).not.toContain(
      "/mnt/dead",
    );
    expect(sh("PATH=$PATH:/mnt/dead/bin sysstatus --only general_info,last_login")).toContain("Kernel");
    expect(probes()).toBe(0);
  });
});

test("the path for other systems agrees with the direct one", () => {
  const config = JSON.stringify({
    general_info: {},
    storage: { mounts: ["/mnt/xfs"] },
    temperature: {},
    services: {},
    last_login: {},
  });
  const ask = (platform) =>
    JSON.parse(sh(`SYSSTATUS_PLATFORM=${platform} sysstatus -c - --json --timeout 60000`, config)).sections;
  const [[general, storage], portable] = [ask("linux"), ask("freebsd")];
  const { hostname, kernel, cpu, memory, swap, uptime_seconds } = general.data;
  const { total_bytes, used_bytes, available_bytes, used_ratio } = storage.data[0];

  expect(portable.map(({ status }) => status)).toEqual(["ok", "ok", "ok", "unavailable", "unavailable"]);
  expect(portable[0].data).toMatchObject({
    hostname,
    kernel,
    cpu: { cores: cpu.cores },
    memory: { total_bytes: memory.total_bytes },
  });
  expect(portable[0].data.swap.total_bytes).toBe(swap.total_bytes);
  expect(portable[0].data.uptime_seconds).toBeGreaterThanOrEqual(uptime_seconds);
  expect(portable[0].data.memory.used_bytes / memory.total_bytes).toBeCloseTo(
    memory.used_bytes / memory.total_bytes,
    1,
  );
  expect(portable[1].data).toMatchObject([
    { mount: "/mnt/xfs", fs_type: "xfs", total_bytes, used_bytes, available_bytes, used_ratio },
  ]);
  expect(portable[3].reason).toBe("this section needs Linux");
});
