import { beforeAll, expect, test } from "vitest";
import { sample, sh, useLivedInHost } from "./host.ts";

useLivedInHost();

const KEYS = "/home/carla/.ssh/authorized_keys";

/** What root's `sysstatus changes` gains by a command. */
function changesAfter(command) {
  const listed = () =>
    JSON.parse(sh("sysstatus changes --json --since 1h"))
      .events.filter(({ kind }) => ["access", "cron", "edit"].includes(kind))
      .map(({ message }) => message.replace(/SHA256:\S+/, "SHA256"));
  const before = listed();
  sh(command);
  sample(1);
  return listed()
    .filter((message) => !before.includes(message))
    .sort();
}

beforeAll(() => {
  sh(`useradd -m -s /bin/sh carla; install -d -o carla /home/carla/.ssh
      ssh-keygen -q -t ed25519 -N "" -C carla@laptop -f /root/key`);
  sample(1);
});

test("keys, sudo rules, passwords and cron jobs are each told once, and their secrets to root alone", () => {
  expect(
    changesAfter(`install -o carla /root/key.pub ${KEYS}
      chmod 750 /etc/sudoers.d; echo 'carla ALL=(ALL) ALL' >/etc/sudoers.d/carla
      echo carla:sesame | chpasswd
      echo '*/5 * * * * /bin/true sesame' | crontab -u carla -`),
  ).toEqual([
    "a cron job was added for carla",
    "carla has a new SSH key (SHA256 carla@laptop)",
    "carla's password was set",
    "sudo rules were added in /etc/sudoers.d (/etc/sudoers.d/carla)",
  ]);
  const fingerprint = sh("ssh-keygen -lf /root/key.pub").split(" ")[1];
  expect(sh("sysstatus changes --json --since 1h")).toContain(fingerprint);
  const forOthers = sh("runuser -u nobody -- sysstatus changes --json --since 1h");
  expect(forOthers).toContain("carla has a new SSH key");
  expect(forOthers).not.toMatch(/SHA256|laptop|sudoers\.d\/carla/);
  expect(sh("cat /var/lib/sysstatus/change-record.json")).not.toContain("sesame");
});

test("a user's link is not followed, and removes no key", () => {
  expect(changesAfter(`runuser -u carla -- ln -sf /root/.ssh/authorized_keys ${KEYS}`)).toEqual([]);
  expect(sh("sysstatus changes --json --since 1h")).toContain("the SSH keys of carla could not be read");
});

test("edits just before and after a package's work show, and that work does not", () => {
  sh(String.raw`mkdir -p /root/shop/DEBIAN /root/shop/etc/cron.d; cd /root/shop
    printf 'Package: shop\nVersion: 1\nArchitecture: all\nMaintainer: none\nDescription: none\n' >DEBIAN/control
    echo a >etc/shop.conf; echo '@daily root true' >etc/cron.d/shop
    printf '/etc/shop.conf\n/etc/cron.d/shop\n' >DEBIAN/conffiles
    printf '#!/bin/sh\ndate >/etc/shop.id\n' >DEBIAN/postinst; chmod 755 DEBIAN DEBIAN/postinst
    dpkg-deb -b . ../shop.deb`);
  expect(
    changesAfter(`echo '# a' >>/etc/hosts; dpkg -i /root/shop.deb; sleep 0.1; echo b >>/etc/shop.conf
      touch /etc/nginx/nginx.conf`),
  ).toEqual(["/etc/hosts was edited", "/etc/shop.conf was added"]);
});
