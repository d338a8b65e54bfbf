import { afterAll, beforeAll, expect, test } from "vitest";
import { addUser, CONFIG, HOOK, plain, put, reset, sh } from "./host.ts";

/** What a user sees who logs in and types `command`. */
function loginAs(user, command = ":") {
  return plain(sh(`ssh -tt ${user}@127.0.0.1 2>/dev/null`, `${command}; exit\n`)).replaceAll("\r", "");
}
const titlesIn = (screen) => screen.match(/Since \w+'s last login|In the last 24 hours/g);

/** Logs count in whole seconds, so the pause keeps the package apart from the next login. */
function installPackage(name) {
  sh(`cd $(mktemp -d); mkdir -p p/DEBIAN
    printf 'Package: ${name}\\nVersion: 1\\nArchitecture: all\\nMaintainer: none\\nDescription: none\\n' >p/DEBIAN/control
    dpkg-deb -b p p.deb; dpkg -i p.deb; sleep 1`);
}

beforeAll(() => {
  reset();
  for (const user of ["ada", "bob"]) addUser(user);
  put("/etc/sudoers.d/ada", "ada ALL=(ALL) NOPASSWD: ALL\n", "440");
  put(CONFIG, { changes: {}, timeout_ms: 3000 });
  sh("sysstatus install --no-timer");
});
afterAll(() => {
  reset();
  sh("rm /etc/sudoers.d/ada; dpkg --purge first second third");
});

test("first logins get the last 24 hours, and later ones each their own period", () => {
  installPackage("first");
  expect(titlesIn(loginAs("ada"))).toEqual(["In the last 24 hours"]);
  expect(titlesIn(loginAs("bob"))).toEqual(["In the last 24 hours"]);
  installPackage("second");
  const [ada, bob] = [loginAs("ada"), loginAs("bob")];
  expect(ada).toMatch(/^Since ada's last login, .*\n.*: 1 installed \(second\)\n.*: bob from 127.0.0.1\n/m);
  expect(bob).toMatch(/^Since bob's last login, .*\n.*: 1 installed \(second\)\n.*: ada from 127.0.0.1\n/m);
  expect(titlesIn(loginAs("bob"))).toBeNull();
});

test("scp, commands and a script's terminals move nothing, and the shell, sudo and tmux agree with the banner", () => {
  installPackage("third");
  const shared = "-o ControlMaster=auto -o ControlPersist=5 -o ControlPath=/tmp/shared ada@127.0.0.1";
  sh(`scp -q /etc/hostname ada@127.0.0.1:; ssh ada@127.0.0.1 true
    for task in 1 2 3; do ssh -tt ${shared} true; done; ssh -O exit ${shared}`);
  const inTmux = "tmux new -d 'sysstatus changes >seen; tmux wait -S done' \\; wait done; cat seen";
  const screen = loginAs("ada", `sysstatus changes; sudo sysstatus changes; ${inTmux}`);
  expect(titlesIn(screen)).toEqual(Array(4).fill("Since ada's last login"));
  expect(screen.match(/third 1 was installed|1 installed \(third\)/g)).toHaveLength(4);
  expect(screen).not.toContain("second 1 was");
});

test("a hook that names no user, and the timer's banner, say 24 hours", () => {
  sh(`sed -i 's/SYSSTATUS_LOGIN_UID=$uid//' ${HOOK}; rm /run/sysstatus/banner`);
  expect(titlesIn(loginAs("bob"))).toEqual(["In the last 24 hours"]);
  sh("sysstatus install --refresh 1h --no-timer");
  expect(loginAs("ada")).toMatch(/^In the last 24 hours:.*^As of/ms);
});

test("the profile snippet looks past the present login", () => {
  sh("sysstatus install --profile --no-timer; sleep 1");
  for (const user of ["bob", "ada"]) loginAs(user, "sleep 1");
  expect(loginAs("bob")).toMatch(/Since bob's last login, .*\n.*: ada from 127.0.0.1\n/);
});

test("reads what the real dnf, rpm and pacman leave", () => {
  const { events } = JSON.parse(
    sh(`cd $(mktemp -d); mkdir -p /var/lib/pacman
    { for name in by-dnf by-rpm; do
        printf "Name: $name\\nVersion: 1\\nRelease: 1\\nSummary: s\\nLicense: MIT\\nBuildArch: noarch\\n%%description\\n%%files\\n" >t.spec
        rpmbuild --quiet -bb --define "_rpmdir $PWD" t.spec
      done
      printf 'pkgname = by-pacman\\npkgver = 1-1\\narch = any\\n' >.PKGINFO; tar czf a.pkg.tar.gz .PKGINFO
      printf '[options]\\nSigLevel = Never\\n' >pacman.conf; pacman --config pacman.conf -U --noconfirm a.pkg.tar.gz
      mkdir -p /etc/rpm; echo '%_dbpath /var/lib/rpm' >/etc/rpm/macros
      dnf -y --releasever 1 install noarch/by-dnf*; } >&2
    rpm -i noarch/by-rpm* >&2; touch -d '10 minutes' /var/lib/rpm/rpmdb.sqlite
    sysstatus changes --since 1m --json
    rm -rf /etc/rpm/macros /var/lib/{rpm,pacman,dnf} /var/log/{dnf*,pacman.log}`),
  );
  expect(events.map(({ message }) => message)).toEqual(
    expect.arrayContaining([
      "by-pacman 1-1 was installed",
      "by-dnf 1-1 was installed",
      "by-rpm 1-1 was installed or upgraded",
    ]),
  );
});
