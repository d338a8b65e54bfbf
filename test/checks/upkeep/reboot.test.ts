import { expect, test } from "vitest";
import { HEALTHY, Machine } from "../../support/machine.ts";
import { show } from "../../support/sections.ts";

const WATCHING = { alerts: {}, general_info: {} };

const alertsOn = async (files) => (await show(new Machine({ ...HEALTHY, ...files }).host(), WATCHING)).alerts;
const kernels = (running, ...others) => ({
  "/proc/sys/kernel/osrelease": running,
  ...Object.fromEntries([running, ...others].map((release) => [`/boot/vmlinuz-${release}`, ""])),
});

test("the packages that ask are named", async () => {
  const files = {
    "/run/reboot-required": "",
    "/run/reboot-required.pkgs": "libc6\ndbus\nlibc6\na\nb\nc\n",
  };
  expect(await alertsOn(files)).toEqual(["warning: a reboot is required for libc6, dbus, a and 2 more"]);
});

test.each([
  ["6.1.0-9-amd64", "6.1.0-28-amd64", true],
  ["6.1.0-28-amd64", "6.1.0-9-amd64", false],
  ["6.1.0-9-amd64", "6.1.0-28-rt-amd64", false],
  ["6.12.48+deb13-amd64", "6.12.57+deb13-amd64", true],
  ["6.6.51+rpt-rpi-v8", "6.6.62+rpt-rpi-2712", false],
  ["5.14.0-427.el9.x86_64", "5.14.0-427.13.1.el9_4.x86_64", true],
  ["5.14.0-427.13.1.el9_4.x86_64", "5.14.0-427.el9.x86_64", false],
  ["5.14.0-427.el9.x86_64", "0-rescue-0123abcd", false],
  ["6.12.74+deb13-amd64", "6.12.74+deb13+1-amd64", true],
  ["6.12.74+deb13+1-amd64", "6.12.74+deb13-amd64", false],
  ["6.12.0-rc7", "6.12.0", true],
  ["6.12.0", "6.12.0-rc7", false],
  ["6.8.0-40-generic", "6.8.0-45-generic-64k", false],
  ["5.15.0-200.el9uek.x86_64", "6.1.0-1.el9.x86_64", false],
  ["6.1.0-9-amd64", "6.1.0-9-amd64.old", false],
])("running %s beside %s: %s", async (running, other, isDue) => {
  const expected = isDue ? [`warning: a reboot is required to run kernel ${other}`] : [];
  expect(await alertsOn(kernels(running, other))).toEqual(expected);
});

const modules = (release, ...names) =>
  Object.fromEntries(["modules.dep", ...names].map((name) => [`/usr/lib/modules/${release}/${name}`, ""]));
const ARCH = { "/boot/vmlinuz-linux": "", ...modules("6.12.1-arch2-1", "vmlinuz") };

test.each([
  ["Arch", "6.11.5-arch1-1", ARCH, "6.12.1-arch2-1"],
  ["Arch, after the reboot", "6.12.1-arch2-1", ARCH, null],
  ["Arch, on its LTS kernel", "6.6.60-1-lts", { ...ARCH, ...modules("6.6.60-1-lts", "vmlinuz") }, null],
  ["Arch in a container", "6.11.5-arch1-1", { ...ARCH, "/.dockerenv": "" }, null],
  ["Alpine", "6.6.58-0-virt", { "/boot/vmlinuz-virt": "", ...modules("6.6.60-0-virt") }, "6.6.60-0-virt"],
  [
    "POWER",
    "6.1.0-9-ppc",
    { "/boot/vmlinux-6.1.0-9-ppc": "", "/boot/vmlinux-6.1.0-28-ppc": "" },
    "6.1.0-28-ppc",
  ],
  ["modules that a removed kernel left", "6.1.0-9-amd64", modules("6.1.0-28-amd64"), null],
])("other namings: %s", async (_, running, files, newer) => {
  const expected = newer ? [`warning: a reboot is required to run kernel ${newer}`] : [];
  expect(await alertsOn({ "/proc/sys/kernel/osrelease": running, ...files })).toEqual(expected);
});

test("a container's /boot says nothing of the running kernel", async () => {
  expect(await alertsOn({ "/boot/vmlinuz-6.9.0-1-amd64": "" })).toEqual([]);
  const sameAsHosts = kernels("6.1.0-9-amd64", "6.1.0-28-amd64");
  expect(await alertsOn({ ...sameAsHosts, "/run/systemd/container": "lxc" })).toEqual([]);
});

// The boot loaders' files are invented.
const [OLD, MIDDLE, NEW] = ["6.1.0-9-amd64", "6.1.0-20-amd64", "6.1.0-28-amd64"];
const menuEntry = (release, id = release) =>
  `menuentry 'Linux ${release}' --class os $menuentry_id_option 'id-${id}' {\n\tlinux\t/vmlinuz-${release} ro\n}\n`;
const grub = (wanted, environment = "", menu = null) => ({
  "/boot/grub/grubenv": environment,
  "/boot/grub/grub.cfg": `set default="\${next_entry}"\nset default="${wanted}"\nfunction f {\n}\n${
    menu ??
    `${menuEntry(NEW, "simple")}submenu 'Advanced' --id more {\n${[NEW, MIDDLE, OLD].map((each) => menuEntry(each)).join("")}}\n`
  }`,
});
const ENTRIES = Object.fromEntries(
  [OLD, MIDDLE, NEW].map((each) => [`/boot/loader/entries/a-${each}.conf`, `linux /a/${each}/linux\n`]),
);
const efi = (name, value) => ({
  [`/sys/firmware/efi/efivars/Loader${name}-4a67b082-0a4c-41cf-b6c7-440b29bb8c4f`]: Buffer.from(
    `\x07\0${value}\0`,
    "utf16le",
  ),
});
const SYSTEMD_BOOT = { ...ENTRIES, ...efi("Info", "systemd-boot 252") };
const PIN = { "/etc/kernel/proxmox-boot-pin": `${OLD}\n` };

test.each([
  ["GRUB's first entry", grub("0"), NEW],
  ["GRUB's default by number", grub("1>2"), null],
  ["GRUB's default by title", grub(`Advanced>Linux ${MIDDLE}`), MIDDLE],
  ["GRUB's saved entry", grub("${saved_entry}", `saved_entry=more>id-${OLD}\n`), null],
  ["GRUB's saved entry that is gone", grub("${saved_entry}", "saved_entry=gone\n"), NEW],
  ["GRUB's next entry", grub("1>2", "next_entry=1>1\n"), MIDDLE],
  ["a GRUB that did not boot us", { ...grub("1>2"), "/proc/cmdline": "ro" }, NEW],
  ["Red Hat's GRUB", { ...ENTRIES, ...grub("${saved_entry}", `saved_entry=a-${OLD}\n`, "blscfg\n") }, null],
  ["systemd-boot's newest", SYSTEMD_BOOT, NEW],
  ["systemd-boot's pattern", { ...SYSTEMD_BOOT, "/boot/loader/loader.conf": "default a-*-9-*\n" }, null],
  ["systemd-boot's next entry", { ...SYSTEMD_BOOT, ...efi("EntryOneShot", `a-${MIDDLE}.conf`) }, MIDDLE],
  ["Proxmox's pin", PIN, null],
  ["Proxmox's pin for one boot", { ...PIN, "/etc/kernel/next-boot-pin": MIDDLE }, MIDDLE],
  ["a Raspberry Pi's config", { "/boot/firmware/config.txt": `[all]\nkernel=vmlinuz-${OLD}\n` }, null],
])("the kernel that would boot: %s", async (_, files, newer) => {
  const expected = newer ? [`warning: a reboot is required to run kernel ${newer}`] : [];
  expect(await alertsOn({ ...kernels(OLD, MIDDLE, NEW), ...files })).toEqual(expected);
});

test("a flavour that was renamed or replaced still waits", async () => {
  expect(await alertsOn(kernels("6.1.0-rpi7-rpi-v8", "6.6.31+rpt-rpi-v8"))).toHaveLength(1);
  const cloud = "6.1.0-28-cloud-amd64";
  expect(await alertsOn({ ...kernels(OLD, cloud), ...grub("0", "", menuEntry(cloud)) })).toHaveLength(1);
});
