// The menu and the lists of modules are invented.

import { expect, test } from "vitest";
import * as check from "../../../src/checks/machine/boot-kernel.ts";
import { kernelAtReboot } from "../../../src/checks/machine/kernel-at-reboot.ts";
import { Machine } from "../../support/machine.ts";
import { sampler } from "../../support/sampled.ts";
import { explainedText } from "../../support/why.ts";

const [OLD, NEW] = ["6.1.0-28-amd64", "6.1.0-29-amd64"];
const ZFS = "updates/dkms/zfs.ko.xz: updates/dkms/spl.ko.xz\n";
const INITRAMFS = `/boot/initrd.img-${NEW}`;
const INDEX = `/lib/modules/${NEW}/modules.dep`;
const menu = (initrd) => ({
  "/boot/grub/grub.cfg": `menuentry 'Debian' {\nlinux /boot/vmlinuz-${NEW}\n${initrd && `initrd ${initrd}`}\n}\n`,
});

function machineWith(files) {
  return new Machine({
    "/proc/sys/kernel/osrelease": OLD,
    "/proc/modules": "zfs 4096 6 - Live 0x0000000000000000 (POE)\next4 4096 1 - Live 0x0000000000000000\n",
    [`/boot/initrd.img-${OLD}`]: "old",
    [`/lib/modules/${OLD}/modules.dep`]: ZFS,
    [`/boot/vmlinuz-${NEW}`]: "new",
    [INITRAMFS]: "new",
    [INDEX]: ZFS,
    ...menu(INITRAMFS),
    ...files,
  });
}

const foreseen = (files) => kernelAtReboot(machineWith(files).host({ uid: 0 }), { mayRunTests: true });

test.each([
  [{ [INITRAMFS]: null }, "has no initramfs"],
  [{ [INITRAMFS]: "" }, "has no initramfs"],
  [menu(""), "has no initramfs"],
  [{ ...menu("/boot/intel-ucode.img"), "/boot/intel-ucode.img": "x" }, "has no initramfs"],
  [{ [INDEX]: null }, "has no modules"],
  [{ [INDEX]: "kernel/fs/ext4/ext4.ko:\n" }, "lacks the module zfs"],
])("with %j the next kernel %s", async (files, words) => {
  expect((await foreseen(files)).findings).toMatchObject([
    { id: "startup:kernel", severity: "critical", message: `the next kernel ${words}` },
  ]);
});

test.each([
  ["a whole kernel", {}],
  ["a host that needs no initramfs", { ...menu(""), [`/boot/initrd.img-${OLD}`]: null }],
  ["a host without modules", { "/proc/modules": "", [INDEX]: null }],
  ["a DKMS module that is not in use", { "/proc/modules": "ext4 4096 1 - Live 0x0\n", [INDEX]: "" }],
  ["a module that has joined the kernel", { [INDEX]: "kernel/fs/zfs.ko:\n" }],
])("%s is silent", async (_, files) => {
  expect(await foreseen(files)).toEqual({ findings: [], unchecked: [], unknowable: [] });
});

test("an image that is not found is not called sound", async () => {
  expect((await foreseen({ [`/boot/vmlinuz-${NEW}`]: null })).unchecked).toHaveLength(1);
});

test("the alert waits out an upgrade, is explained, and ends with the fix", async () => {
  const machine = machineWith({ [INITRAMFS]: null });
  const kernel = sampler(machine, check);
  expect((await kernel.sample()).messages).toEqual([]);
  expect((await kernel.sample()).messages).toEqual(["critical: the next kernel has no initramfs"]);
  expect(await explainedText(machine, "startup:kernel")).toContain(`missing  ${INITRAMFS}`);
  expect((await kernel.login()).messages).toHaveLength(1);
  machine.write({ [INITRAMFS]: "built" });
  expect((await kernel.login()).messages).toEqual([]);
});
