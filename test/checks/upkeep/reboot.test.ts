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
