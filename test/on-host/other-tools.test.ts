import { afterAll, beforeAll, expect, test } from "vitest";
import { attempt, dataOf, put, report, sh } from "./host.ts";

const MIRROR = "http://127.0.0.1:8080";

beforeAll(() =>
  sh("mkdir -p /srv/mirror; systemd-run --unit mirror busybox httpd -f -p 127.0.0.1:8080 -h /srv/mirror"),
);
afterAll(() =>
  sh(
    "systemctl stop mirror; rm -rf /srv/mirror /var/lib/pacman /var/lib/rpm /root/.rpmdb /etc/zypp/repos.d/* /var/cache/zypp/*",
  ),
);

test("updates agree with dnf, and are unknown before it has lists", () => {
  put("/etc/dnf/vars/releasever", "1");
  put("/etc/yum.repos.d/test.repo", `[test]\nname=test\nbaseurl=${MIRROR}/new\ngpgcheck=0\n`);
  put(
    "/srv/mirror/updateinfo.xml",
    `<updates><update type="security" status="stable" from="test" version="1"><id>S-1</id><title>S</title>
      <issued date="2026-01-01 00:00:00"/><pkglist><collection>
      <package name="urgent" version="2" release="1" epoch="0" arch="noarch"><filename>urgent.rpm</filename></package>
      </collection></pkglist></update></updates>`,
  );
  sh(`cd /srv/mirror
    build() {
      printf 'Name: %s\\nVersion: %s\\nRelease: 1\\nSummary: t\\nLicense: MIT\\nBuildArch: noarch\\n%%description\\nt\\n%%files\\n' $2 $3 >t.spec
      rpmbuild --quiet -bb --define "_rpmdir $PWD/$1" t.spec
    }
    for name in plain urgent; do build old $name 1; build new $name 2; done
    createrepo_c -q new; modifyrepo_c updateinfo.xml new/repodata; rpm -i old/noarch/*.rpm`);
  const options = { manager: "dnf", cache_seconds: 0 };
  expect(report({ updates: options }).sections[0].reason).toBe(
    "there are no package lists; run dnf makecache",
  );
  sh("dnf -q makecache");
  expect(dataOf("updates", options)).toMatchObject({
    pending: 2,
    security: 1,
    lists_changed_at: expect.any(String),
  });
});

// The mirror is that of the test before.
test("updates agree with zypper, which is never made to fetch or to wait for its lock", () => {
  const options = { manager: "zypper", cache_seconds: 0 };
  // Debian 12's rpm keeps its database in the home directory, where zypper does not look.
  sh(
    `rpm --dbpath /var/lib/rpm -i --force /srv/mirror/old/noarch/*.rpm; zypper addrepo -G ${MIRROR}/new test`,
  );
  expect(report({ updates: options }).sections[0].reason).toBe(
    "there are no package lists; run zypper refresh",
  );
  sh(`zypper -n refresh; zypper addrepo -G ${MIRROR}/new unfetched`);
  expect(sh("zypper -n list-updates --repo test").match(/^v /gm)).toHaveLength(2);
  sh(`systemd-run --unit zypper sh -c 'sleep 99 | zypper shell'
    timeout 20 sh -c 'until [ -s /run/zypp.pid ]; do sleep 0.1; done'`);
  const data = dataOf("updates", options);
  sh("systemctl kill --signal KILL zypper; systemctl stop zypper || true; systemctl reset-failed");
  expect(data).toMatchObject({ manager: "zypper", pending: 2, security: 1 });
  expect(sh("find /var/cache/zypp -path '*unfetched*' -type f")).toBe("");
  sh("zypper removerepo unfetched; zypper -n patch --category security");
  expect(dataOf("updates", options)).toMatchObject({ pending: 1, security: 0 });
});

test("a dpkg that runs is no alert, and one that was killed is", () => {
  const alerts = () =>
    report({ alerts: {}, general_info: {} }).alerts.filter(({ section }) => section === "updates");
  put(
    "/srv/mirror/slow/DEBIAN/control",
    "Package: slow\nVersion: 1\nArchitecture: all\nMaintainer: t\nDescription: t\n",
  );
  put("/srv/mirror/slow/DEBIAN/postinst", "#!/bin/sh\ntouch /srv/mirror/began; sleep 99\n", "755");
  sh(`cd /srv/mirror; dpkg-deb --build slow; systemd-run --unit slow dpkg --install /srv/mirror/slow.deb
    timeout 20 sh -c 'until [ -e began ]; do sleep 0.1; done'`);
  const whileRunning = alerts();
  sh("systemctl kill --signal KILL slow; systemctl stop slow || true; systemctl reset-failed");
  const afterKill = alerts();
  sh("dpkg --purge slow");
  expect([whileRunning, alerts()]).toEqual([[], []]);
  expect(afterKill).toMatchObject([{ message: "dpkg was interrupted, so nothing can be updated" }]);
});

test("updates agree with pacman", () => {
  put("/etc/pacman.conf", `[options]\nSigLevel = Never\nIgnorePkg = ignored\n[test]\nServer = ${MIRROR}\n`);
  sh(`cd /srv/mirror; mkdir -p /var/lib/pacman
    for name in a b ignored; do
      printf 'pkgname = %s\\npkgver = 1-1\\narch = any\\n' $name >.PKGINFO; tar czf $name.pkg.tar.gz .PKGINFO
      mkdir $name-2-1; printf '%%NAME%%\\n%s\\n\\n%%VERSION%%\\n2-1\\n\\n' $name >$name-2-1/desc
    done
    tar czf test.db *-2-1; pacman -U --noconfirm *.pkg.tar.gz; pacman -Sy`);
  expect(sh("pacman -Qu")).toBe("a 1-1 -> 2-1\nb 1-1 -> 2-1\nignored 1-1 -> 2-1 [ignored]\n");
  expect(dataOf("updates", { manager: "pacman" })).toMatchObject({ pending: 2, security: null });
});

test("containers agree with Podman", () => {
  put(
    "/etc/containers/storage.conf",
    '[storage]\ndriver = "vfs"\nrunroot = "/run/containers"\ngraphroot = "/srv/containers"\n',
  );
  put(
    "/etc/containers/containers.conf",
    '[containers]\nkeyring = false\ndefault_ulimits = []\n[engine]\ncgroup_manager = "cgroupfs"\n',
  );
  sh(`mkdir -p /srv/mirror/image/bin; cd /srv/mirror/image
    cp /bin/busybox bin; cp --parents -L $(ldd /bin/busybox | grep -o '/[^ ]*') .
    for name in sh sleep true false; do ln -s busybox bin/$name; done
    tar -c . | podman import -q - box
    start() { podman run --detach --network none --cgroups disabled --name "$@"; }
    start done box true; start broken box sh -c 'echo no config >&2; exit 1'; podman wait done broken
    start web --label com.docker.compose.project=shop --label com.docker.compose.project.working_dir=/srv/shop box sleep 999
    start sick --health-cmd 'echo refused; exit 1' --health-retries 1 --health-interval disable box sleep 999
    podman healthcheck run sick || true; systemctl start podman.socket`);
  const { sections, alerts } = report({ containers: {} });
  const why = sh("sysstatus why container -c - --timeout 60000", '{"containers": {}}');
  const named = JSON.stringify({
    containers: { names: { pg: "Database" }, projects: { "/srv/shop": "Shop" }, style: "count" },
  });
  const namedBanner = sh("sysstatus -c - --timeout 60000", named);
  const whyMissing = sh("sysstatus why database -c - --timeout 60000", named);
  attempt(
    "podman rm --all --force --time 0; systemctl stop podman.socket podman.service; rm -f /run/podman/podman.sock; systemctl reset-failed",
  );
  expect(sections[0].data.containers).toMatchObject([
    { name: "web", project: "shop", state: "running", engine: "podman", health: null },
    { name: "broken", exit_code: 1 },
    { name: "done", exit_code: 0 },
    { name: "sick", health: "unhealthy" },
  ]);
  expect(alerts.map(({ message }) => message)).toEqual([
    "container sick is unhealthy",
    "container broken exited with code 1",
  ]);
  expect(why).toMatch(/health check has failed with code 1:\n.* refused\n/);
  expect(why).toMatch(/From its log:\n.* no config\n/);
  expect(namedBanner).toMatch(/Shop +- +1 of 1 running\n.*Database +missing\n/s);
  expect(whyMissing).toMatch(/\(container:pg\).* has 4 containers:.* web\n/s);
});
