import { expect, test } from "vitest";
import * as check from "../../../src/checks/storage/boot-disks.ts";
import { encryptionAtReboot } from "../../../src/checks/storage/encryption-at-reboot.ts";
import { Machine } from "../../support/machine.ts";
import { withMounts } from "../../support/mounts.ts";
import { sampler } from "../../support/sampled.ts";
import { explainedText } from "../../support/why.ts";

const GONE = "UUID=gone /data ext4 defaults 0 2";
const STOPS = ["critical: the next boot would stop at /data"];

function machineWith(fstab, files = {}) {
  const machine = new Machine({ "/etc/fstab": fstab, "/dev/sdb": "", ...files });
  machine.directories("/run/systemd/system");
  for (const link of ["uuid/here", "label/my\\x20disk", "partuuid/here"])
    machine.link(`/dev/disk/by-${link}`, "../../sdb");
  return withMounts(machine, [
    ["/", "ext4"],
    ["/data", "ext4", { source: "/dev/sdb" }],
  ]);
}

const sampled = (...args) => sampler(machineWith(...args), check).sample();

test.each([
  GONE,
  "LABEL=gone /data xfs",
  "/dev/sdz1 /data auto noauto,auto",
  "/srv/disk.img /data ext4 loop",
  "UUID=gone /data ext4 x-systemd.required-by=local-fs.target",
  `${GONE}\nUUID=here /data ext4 defaults`,
])("%j stops the boot", async (fstab) => expect((await sampled(fstab)).messages).toEqual(STOPS));

test.each([
  "UUID=here /data ext4 defaults",
  'PARTUUID="here" /data ext4 defaults',
  "LABEL='my\\040disk' /data ext4 defaults",
  ...["nofail", "noauto", "x-systemd.automount", "_netdev"].map((each) => `UUID=gone /data ext4 ${each}`),
  "UUID=gone none swap sw",
  "/srv/gone /data none bind",
  "nas:/data /data nfs defaults",
  "//nas/data /data cifs defaults",
  "/mnt/disk* /data fuse.mergerfs defaults",
  "tank/data /data zfs defaults",
  "/dev/root / ext4 defaults",
])("%j does not", async (fstab) => expect((await sampled(fstab)).messages).toEqual([]));

test.each([
  { "/.dockerenv": "" },
  { "/proc/cmdline": "ro fstab=no" },
  { "/etc/systemd/system/data.mount": "" },
])("systemd skips the line with %j", async (files) =>
  expect((await sampled(GONE, files)).messages).toEqual([]),
);

test("a locked volume is no missing device, unless its own is missing", async () => {
  const mapped = "/dev/mapper/vault /data ext4 defaults";
  const [here, gone] = ["here", "gone"].map((id) => ({ "/etc/crypttab": `vault UUID=${id} none luks` }));
  expect(await sampled(mapped, here)).toMatchObject({ messages: [], unknowns: [] });
  expect(await sampled(GONE, here)).toMatchObject({
    messages: [],
    unknowns: [expect.stringMatching("/data")],
  });
  expect((await sampled(mapped, { ...gone, "/dev/mapper/vault": "" })).alerts).toMatchObject([
    { id: "startup:/data", detail: "/etc/crypttab names a device that is not there" },
  ]);
});

test("why names both devices, and a fix shows at the next login", async () => {
  const machine = machineWith(GONE);
  const disks = sampler(machine, check);
  await disks.sample();
  expect((await explainedText(machine, "startup:/data")).join()).toMatch(/by-uuid\/gone.*from \/dev\/sdb/);
  expect((await disks.login()).messages).toEqual(STOPS);
  machine.write({ "/etc/fstab": "UUID=here /data ext4 defaults" });
  expect((await disks.login()).messages).toEqual([]);
});

const WAITS = ["the boot would wait for the passphrase of vault"];

// The dumps are invented.
test.each([
  ["UUID=here none luks", "", WAITS],
  ["UUID=here /etc/gone.key", "", WAITS],
  ["UUID=here none keyscript=decrypt_keyctl", "", WAITS],
  ["UUID=here", "  0: systemd-tpm2\n\ttpm2-pin: true", WAITS],
  ["UUID=here none nofail", "", ["volume vault would stay locked"]],
  ["UUID=gone /etc/vault.key", "", ["volume vault would not be unlocked"]],
  ["UUID=gone /etc/vault.key nofail", "", []],
  ["UUID=here /etc/vault.key", "", []],
  ["UUID=here none noauto", "", []],
  ["UUID=here - tpm2-device=auto", "", []],
  ["UUID=here none keyscript=/sbin/fetch-key", "", []],
  ["UUID=here none", "  0: clevis", []],
  ["UUID=here none", "  0: systemd-tpm2\n\ttpm2-pin: false", []],
])("the volume %j with the tokens %j", async (line, tokens, messages) => {
  const machine = machineWith("", { "/etc/crypttab": `vault ${line}`, "/etc/vault.key": "key" });
  machine.program("cryptsetup", `echo 'Version: 2\nTokens:\n${tokens}'`);
  const host = Object.assign(machine.host({ uid: 0 }), { distrust: () => null });
  const { findings, unchecked } = await encryptionAtReboot(host, { mayRunTests: true });
  expect([findings.map(({ message }) => message), unchecked]).toEqual([messages, []]);
});
