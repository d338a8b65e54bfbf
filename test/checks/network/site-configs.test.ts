import fc from "fast-check";
import { expect, test } from "vitest";
import { ConfigFiles } from "../../../src/probes/network/sites/config-files.ts";
import { SERVERS } from "../../../src/probes/network/sites/servers.ts";
import { serverMachine } from "../../support/sites.ts";

async function parsed(unit, text, more) {
  const server = SERVERS.find((each) => each.unit === unit);
  const files = new ConfigFiles(serverMachine(unit, text, more).host());
  const sites = (await server.sites(files, server.config)).map(({ certificates, names, listens }) =>
    [...certificates, ...names, ...listens.map(({ address, port }) => `${address}:${port}`)].join(" "),
  );
  return [...sites, ...files.problems];
}

test("nginx", async () => {
  const main = `http { ssl_certificate all.pem; include sites-enabled/*; # include sites-available/*;
    log_format x '{ "a"; }'; init_by_lua_block { t = { "}" } -- it's
    }
    server { listen 80; server_name plain.test; }
    server { listen 443 ssl default_server; return 444; }
    server { listen 8443 ssl proxy_protocol; } server { listen 8443; server_name behind.test; }
    server { listen 443; ssl_verify_client on; server_name staff.test; } }`;
  const site = `server { listen [::]:443; listen 10.0.0.1:443; server_name a.test; ssl_certificate "/a b.pem";
    # ssl_certificate /old.pem;
    location / { return 444; } }`;
  expect(
    await parsed("nginx", main, { "/etc/nginx/sites-enabled/a": site, "/etc/nginx/sites-available/b": site }),
  ).toEqual([
    "/a b.pem a.test :::443 10.0.0.1:443",
    "/etc/nginx/all.pem",
    "/etc/nginx/all.pem behind.test",
    "/etc/nginx/all.pem staff.test",
  ]);
});

test("Apache", async () => {
  const host = (where, lines) => `<VirtualHost ${where}>\nSSLEngine on\n${lines}\n</VirtualHost>\n`;
  const sites = [
    `<IfModule mod_ssl.c>\n${host("*:443", `ServerName a.test:443\nSSLCertificateFile \\\n \${TLS}/a.pem`)}</IfModule>\n`,
    `<IfModule gnutls_module>\n${host("*:443", "SSLCertificateFile /no-module.pem")}</IfModule>\n`,
    `<IfDefine !TLS>\n${host("*:443", "SSLCertificateFile /undefined.pem")}</IfDefine>\n`,
    host("*:444", "sslcertificatefile b.pem\nRemoteIPProxyProtocol On\n#SSLCertificateFile /old.pem"),
    host("*:443", "SSLCertificateFile /c.pem\nSSLVerifyClient require"),
    `<Macro Site $name>\n${host("*:443", "SSLCertificateFile /$name.pem")}</Macro>\n`,
  ];
  const main = "LoadModule ssl_module mod_ssl.so\nDefine TLS /tls\nIncludeOptional sites-enabled/*.conf\n";
  expect(await parsed("apache2", main, { "/etc/apache2/sites-enabled/a.conf": sites.join("") })).toEqual([
    "/tls/a.pem a.test *:443",
    "/etc/apache2/b.pem",
    "/c.pem",
    "/etc/apache2/sites-enabled/a.conf: a macro names the certificate",
  ]);
});

test("HAProxy", async () => {
  const main = `global\n crt-base /tls
frontend a\n bind :443,ipv6@:::443 ssl crt a.pem crt all/ # crt old.pem\n bind :444 ssl crt-list /list accept-proxy
frontend off\n disabled\n bind :445 ssl crt off.pem
backend b\n server s 10.0.0.2:443 ssl crt client.pem`;
  const files = {
    "/tls/all/b.pem": "",
    "/tls/all/b.pem.ocsp": "",
    "/list": "# none\nc.pem [alpn h2] c.test\n",
  };
  expect(await parsed("haproxy", main, files)).toEqual([
    "/tls/a.pem :443 :::443",
    "/tls/all/b.pem :443 :::443",
    "/tls/c.pem",
  ]);
});

test("Postfix", async () => {
  const main = `myhostname = mx.test\nsmtpd_tls_cert_file = /old.pem
smtpd_tls_cert_file =\n  /tls/$myhostname.pem\nsmtpd_tls_security_level=may\n`;
  const master = `smtp inet n - y - - smtpd\n#submission inet n - y - - smtpd
submissions inet n - y - - smtpd\n  -o smtpd_tls_wrappermode=yes\n  -o { smtpd_tls_chain_files = /key.pem, /b.pem }
10025 inet n - y - - smtpd -o smtpd_tls_security_level=none\n`;
  expect(await parsed("postfix", main, { "/etc/postfix/master.cf": master })).toEqual([
    "/tls/mx.test.pem mx.test",
    "/key.pem /b.pem mx.test :465",
  ]);
});

test.each([
  ["2.3", (path) => `ssl_cert = <${path}`],
  ["2.4", (path) => `ssl_server_cert_file = ${path}`],
  ["2.4 with blocks", (path) => `ssl_server {\n cert_file = ${path}\n}`],
])("Dovecot %s", async (_, certificate) => {
  const local = `${certificate("/a.pem")}\nlocal_name b.test {\n${certificate("/b.pem")}\n}
service pop3-login {\n inet_listener pop3s {\n haproxy = yes\n }\n}`;
  const main = `${certificate("/old.pem")}\n!include conf.d/*.conf\n!include_try local.conf\n`;
  expect(await parsed("dovecot", main, { "/etc/dovecot/conf.d/99.conf": local })).toEqual([
    "/a.pem :993",
    "/b.pem b.test :993",
  ]);
  expect(await parsed("dovecot", `${main}ssl = no\n`)).toEqual([]);
});

test.each([
  ["http { server {", "/etc/nginx/nginx.conf cannot be parsed"],
  ["include nginx.conf;", "/etc/nginx/nginx.conf: the includes do not end"],
])("%s is not checked", async (text, problem) => {
  expect(await parsed("nginx", text)).toEqual([problem]);
});

test.each(SERVERS.map(({ unit }) => unit))("no text makes the reader of %s throw", async (unit) => {
  const server = SERVERS.find((each) => each.unit === unit);
  const machine = serverMachine(unit, "");
  const words = `{ } ; \n \n " ' # = \\ $ server listen ssl include Include !include <VirtualHost </x> bind crt frontend ssl_cert`;
  const texts = fc
    .array(fc.constantFrom(...words.split(" ")), { size: "medium" })
    .map((each) => each.join(" "));
  const isRead = async (text) => {
    const files = new ConfigFiles(machine.write({ [server.config]: text }).host());
    expect(await server.sites(files, server.config)).toBeInstanceOf(Array);
  };
  await fc.assert(fc.asyncProperty(texts, isRead), { seed: 1, numRuns: 40 });
});
