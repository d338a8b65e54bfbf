import { expect, test } from "vitest";
import { alertsAfterSamples, change, put, sh, useLivedInHost, verdict } from "./host.ts";

useLivedInHost();

const ids = (alerts) => alerts.map(({ id }) => id);
const why = (id) => sh(`sysstatus why ${id} --timeout 60s`);

test("the files that are said to be ignored are those that cron does not run", async () => {
  const names = ["good", "empty-value", "syntax", "newline", "mode", "owner", "user", "dotted.cron"];
  change(
    `cd /etc/cron.d
     for name in ${names.join(" ")}; do echo "@reboot root touch /run/ran-$name" >t-$name; done
     echo MAILTO= >>t-empty-value; echo '1,60 * * * * root true' >>t-syntax; truncate -s -1 t-newline
     chmod g+w t-mode; chown nobody t-owner; echo '@daily /bin/true' >>t-user
     rm -f /run/crond.reboot; systemctl restart cron`,
    "rm /etc/cron.d/t-*",
  );
  await expect.poll(() => sh("ls /run")).toContain("ran-good");
  const found = ids(alertsAfterSamples(1));
  const ran = sh("ls /run");
  const ignored = names.filter((name) => !ran.includes(`ran-${name}`));
  expect(found.sort()).toEqual(ignored.map((name) => `cron:/etc/cron.d/t-${name}`).sort());
});

test("root's missing command is named, and an ordinary user's is not", () => {
  change(
    "useradd t-ana; for user in root t-ana; do echo '0 3 * * * /opt/dump-db' | crontab -u $user -; done",
    "crontab -r -u t-ana; userdel t-ana",
  );
  const id = "cron:/var/spool/cron/crontabs/root";
  expect(ids(alertsAfterSamples(1))).toEqual([id]);
  expect(why(id)).toContain("/opt/dump-db is missing");
  sh("crontab -r");
  expect(verdict().alerts).toEqual([]);
});

test("deferred mail is stuck once it is old", async () => {
  change(
    "postconf -e 'relayhost=[127.0.0.1]:2525'; postfix reload; echo x | sendmail ops@shop.example",
    "postconf -e relayhost=; postfix reload",
  );
  await expect.poll(() => sh("postqueue -j")).toContain('"deferred"');
  expect(alertsAfterSamples(1)).toEqual([]);
  sh(String.raw`perl -0777 -i -pe 's/(T.)(\d{10})/$1 . ($2 - 86400)/se' /var/spool/postfix/deferred/*/*`);
  expect(ids(alertsAfterSamples(1))).toEqual(["mail:postfix"]);
  expect(why("mail:postfix")).toContain("Connection refused");
  sh("postsuper -d ALL");
  expect(verdict().alerts).toEqual([]);
});

test("a hold that keeps a fix out, and a source that apt refuses", () => {
  put(
    "/srv/fixes/Packages",
    "Package: cron\nVersion: 99\nArchitecture: ARCH\nFilename: ./cron.deb\nSize: 1\n",
  );
  change(
    String.raw`cd /srv/fixes; sed -i "s/ARCH/$(dpkg --print-architecture)/" Packages
     mkdir -p dists/t-security/main/binary-all; cd dists/t-security; list=main/binary-all/Packages; mv ../../Packages $list
     printf 'Suite: t-security\nDate: %s\nValid-Until: %s\nSHA256:\n %s %s %s\n' "$(date -Rud '3 days ago')" \
       "$(date -Rud yesterday)" $(sha256sum <$list | cut -c-64) $(wc -c <$list) $list >Release
     mkdir /root/sources; mv /etc/apt/sources.list* /root/sources
     echo 'deb [trusted=yes arch=all] copy:/srv/fixes t-security main' >/etc/apt/sources.list
     apt-get -o Acquire::Check-Valid-Until=no update; apt-mark hold cron nginx`,
    "rm /etc/apt/sources.list; mv /root/sources/* /etc/apt",
  );
  expect(sh("apt-get update 2>&1 || true")).toContain("is expired");
  expect(alertsAfterSamples(1)).toMatchObject([
    { message: "1 security update is held back", detail: "cron" },
    { id: "source:sources.list/t-security" },
  ]);
  expect(why("held:security")).toContain("cron, held at 3.0");
  sh("apt-mark unhold cron nginx; : >/etc/apt/sources.list");
  expect(verdict().alerts).toEqual([]);
});
