import { afterAll, beforeAll, expect, test } from "vitest";
import { CONFIG, login, put, reset, sh } from "./host.ts";

const HOOKS = "/etc/update-motd.d";
const WRAPPER = "/usr/share/landscape/landscape-sysinfo.wrapper";
const CONFFILES = ["00-header", "10-help-text", "50-motd-news"].map((name) => `${HOOKS}/${name}`);

/** An invented package, which ships its scripts in the three ways that there are. */
function installStock(version) {
  sh(`cd "$(mktemp -d)"; chmod 755 .; mkdir -p DEBIAN .${HOOKS} usr/share/landscape
    for file in ${CONFFILES.join(" ")} ${HOOKS}/98-reboot-required ${WRAPPER}; do
      printf '#!/bin/sh\\necho stock %s ${version}\\n' "$(basename $file)" >.$file; chmod 755 .$file
    done
    printf '%s\\n' ${CONFFILES.join(" ")} >DEBIAN/conffiles
    printf '%s\\n' 'Package: stock' 'Version: ${version}' 'Architecture: all' 'Maintainer: none' 'Description: test' >DEBIAN/control
    printf '#!/bin/sh\\nln -sf ${WRAPPER} ${HOOKS}/50-landscape-sysinfo\\n' >DEBIAN/postinst; chmod 755 DEBIAN/postinst
    dpkg-deb -Znone --build . /tmp/stock.deb; dpkg --install /tmp/stock.deb`);
}

const state = () =>
  sh(`stat -c '%N %a %U %G' ${HOOKS}/* ${WRAPPER} | grep -v sysstatus; dpkg-statoverride --list | sort`);

beforeAll(() => {
  reset();
  put(CONFIG, { layout: ["general_info"] });
  installStock(1);
  sh(`chmod 640 ${HOOKS}/50-motd-news; dpkg-statoverride --update --add root adm 750 ${HOOKS}/00-header
      ln -s /bin/true ${HOOKS}/90-updates-available`);
});
afterAll(() => {
  reset();
  sh(`dpkg --purge stock; dpkg-statoverride --remove ${HOOKS}/00-header
      rm ${HOOKS}/50-landscape-sysinfo ${HOOKS}/90-updates-available`);
});

test("the stock scripts stay off through an upgrade, and come back exactly as they were", () => {
  const before = state();
  const offer =
    /00-header, 10-help-text, 10-uname, 50-landscape-sysinfo, 98-reboot-required, .*--replace-stock/;
  expect(sh("sysstatus install --no-timer")).toMatch(offer);
  expect(sh("sysstatus doctor")).toMatch(offer);
  sh(
    "sysstatus install --no-timer --replace-stock; sysstatus install --no-timer --replace-stock; test -x /bin/true",
  );
  installStock(2);
  expect(login()).not.toMatch(/stock|^Linux /m);
  expect(sh("sysstatus doctor")).not.toContain("--replace-stock");
  sh("sysstatus uninstall");
  expect(state()).toBe(before);
  expect(login().match(/stock \S+ 2/g)).toHaveLength(4);
});

test("a plain install puts them back too", () => {
  const before = state();
  sh("sysstatus install --no-timer --replace-stock");
  expect(sh("sysstatus install --no-timer")).toContain(`Restored   ${HOOKS}/10-uname`);
  expect(state()).toBe(before);
});
