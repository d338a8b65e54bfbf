import { once } from "node:events";
import tls from "node:tls";
import { expect, onTestFinished, test } from "vitest";
import * as code from "../../../src/checks/network/served-certificates.ts";
import { isOwnAddress } from "../../../src/probes/network/sites/handshake.ts";
import { Collection } from "../../../src/report/collection.ts";
import { makeCertificate } from "../../support/certificates.ts";
import { NOW } from "../../support/machine.ts";
import { sampler } from "../../support/sampled.ts";
import { validConfig } from "../../support/sections.ts";
import { processLine, serverMachine } from "../../support/sites.ts";
import { socketTables } from "../../support/sockets.ts";
import { explained } from "../../support/why.ts";

/** A real TLS server presents a certificate that ends in `days`, while the file holds one with 89 left. */
async function renewed(days, { name = "shop.example", flags = "" } = {}) {
  const machine = serverMachine("nginx", "");
  const old = makeCertificate(machine, name, days - 90, days);
  const fresh = makeCertificate(machine, "shop.example", -1, 89);
  const calls = [];
  const server = tls.createServer({ cert: old.pem, key: old.key }, (socket) =>
    socket.on("error", () => {}).resume(),
  );
  server.on("connection", () => calls.push(1)).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close());
  const { port } = server.address();
  machine.write({
    "/etc/nginx/nginx.conf": `http { server { listen 127.0.0.1:${port} ssl ${flags}; ssl_certificate /shop.pem; } }`,
    "/shop.pem": fresh.pem,
    ...socketTables("tcp", ["127.0.0.1", port]),
  });
  const reload = () => {
    server.setSecureContext({ cert: fresh.pem, key: fresh.key });
    machine.write({
      "/proc/500/task/500/children": "501 ",
      "/proc/501/stat": processLine(501, "nginx", 900),
    });
  };
  return { machine, server, port, calls, reload, check: sampler(machine, code, { uid: 0 }) };
}

test("it alerts with one handshake an hour, and a reload clears it at once", async () => {
  const { check, calls, reload } = await renewed(-10);
  expect((await check.sample()).alerts).toMatchObject([
    {
      id: "certificate:nginx:/shop.pem",
      severity: "critical",
      message: "nginx serves a certificate for shop.example that expired 10 days ago",
      next: "systemctl reload nginx",
    },
  ]);
  expect((await check.sample({ minutesLater: 59 })).alerts).toHaveLength(1);
  expect((await check.login()).alerts).toHaveLength(1);
  expect(calls).toHaveLength(1);
  expect((await check.sample({ minutesLater: 1 })).alerts).toHaveLength(1);
  reload();
  expect((await check.login()).alerts).toEqual([]);
  expect((await check.sample()).alerts).toEqual([]);
  expect(calls).toHaveLength(2);
  for (const _ of [1, 2]) expect((await check.sample({ minutesLater: 60 })).alerts).toEqual([]);
  expect(calls).toHaveLength(3);
});

test.each(["none", "required", "all", "fresh"])(
  "a run that waits for %s makes no handshake",
  async (waitsFor) => {
    const { machine, calls } = await renewed(-10);
    const context = new Collection(machine.host({ uid: 0 }), { ...validConfig({}), waitsFor });
    expect(Object.values((await code.collect(context.host, null, context)).asked)).toEqual([{ at: 0 }]);
    expect(calls).toEqual([]);
  },
);

test.each([
  ["an old certificate with weeks left", 29, {}, 1],
  ["another site's certificate", -10, { name: "other.example" }, 1],
  ["the PROXY protocol", -10, { flags: "proxy_protocol" }, 0],
])("it is silent for %s", async (_, days, settings, handshakes) => {
  const { check, calls } = await renewed(days, settings);
  expect(await check.sample()).toMatchObject({ alerts: [], unknowns: [] });
  expect(calls).toHaveLength(handshakes);
});

test("only an address that an interface holds is this host's own", async () => {
  const host = serverMachine("nginx", "")
    .program("ip", "echo '2: eth0    inet 192.0.2.5/24 scope global'")
    .host();
  const answers = ["127.0.0.1", "::1", "192.0.2.5", "192.0.2.7"].map((address) =>
    isOwnAddress(host, address),
  );
  expect(await Promise.all(answers)).toEqual([true, true, true, false]);
});

test("a server that hangs up is not checked", async () => {
  const { check, server, port } = await renewed(-10);
  server.removeAllListeners("connection").on("connection", (socket) => socket.destroy());
  expect((await check.sample()).unknowns).toEqual([expect.stringContaining(`nginx on port ${port}: `)]);
});

test("why asks the server again", async () => {
  const { machine, port, reload } = await renewed(-10);
  const alert = { id: "certificate:nginx:/shop.pem", source: "served_certificates" };
  const why = async () => (await explained(machine.host({ uid: 0 }), alert)).text.join("\n");
  expect(await why()).toContain(
    `On port ${port} of 127.0.0.1, nginx now presents another, which is valid until Sun 5 Jul`,
  );
  reload();
  expect(await why()).toContain("nginx now presents this certificate.");
});

test("the built program makes the handshake in a sample, and not for a report", async () => {
  const { machine, calls } = await renewed(-10);
  machine.write({ "/proc/self/mountinfo": "20 1 8:1 / / rw - ext4 /dev/sda1 rw\n" });
  const env = { SYSSTATUS_NOW: new Date(NOW).toISOString() };
  await machine.json([], { env });
  await machine.settled();
  expect(calls).toEqual([]);
  await machine.run(["sample"], { env: { SYSSTATUS_NOW: new Date(NOW + 60_000).toISOString() } });
  expect(calls).toHaveLength(process.geteuid() === 0 ? 1 : 0);
});

/** A real server with a sound certificate, and a machine whose config for `unit` leads to it. */
async function mailServer(unit, config, onSocket) {
  const machine = serverMachine(unit, "");
  const { pem, key } = makeCertificate(machine, "mail.example", -1, 89);
  const server = tls.createServer({ cert: pem, key }, onSocket).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close());
  const { port } = server.address();
  machine.write({ "/mail.pem": pem, ...config(port), ...socketTables("tcp", ["127.0.0.1", port]) });
  return { port, check: sampler(machine, code, { uid: 0 }) };
}

test("Postfix is told QUIT after its greeting", async () => {
  const heard = [];
  const config = (port) => ({
    "/etc/postfix/main.cf": "smtpd_tls_cert_file = /mail.pem\n",
    "/etc/postfix/master.cf": `${port} inet n - y - - smtpd -o smtpd_tls_wrappermode=yes\n`,
  });
  const { check } = await mailServer("postfix", config, (socket) => {
    socket.write("220 ready\r\n");
    socket.on("data", (line) => {
      heard.push(String(line));
      socket.end("221 bye\r\n");
    });
  });
  expect(await check.sample()).toMatchObject({ alerts: [], unknowns: [] });
  expect(heard).toEqual(["QUIT\r\n"]);
});

test("Dovecot is not asked where fail2ban could ban this host", async () => {
  const config = (port) => ({
    "/etc/dovecot/dovecot.conf": `ssl_cert = </mail.pem\nservice imap-login {\ninet_listener imaps {\nport = ${port}\n}\n}\n`,
    "/etc/fail2ban/jail.d/own.conf": "[DEFAULT]\nignoreself = false\n",
  });
  const { check, port } = await mailServer("dovecot", config, (socket) => socket.resume());
  expect((await check.sample()).unknowns).toEqual([
    `Dovecot on port ${port}: fail2ban's ignoreself is off, so it was not asked`,
  ]);
});
