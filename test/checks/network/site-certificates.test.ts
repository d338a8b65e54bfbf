import { expect, test } from "vitest";
import * as code from "../../../src/checks/network/site-certificates.ts";
import { makeCertificate } from "../../support/certificates.ts";
import { sampler } from "../../support/sampled.ts";
import { serverMachine } from "../../support/sites.ts";
import { explained } from "../../support/why.ts";

const SITE = "/etc/nginx/conf.d/shop.conf";

function site(until, { name = "shop.example", path = "/tls/shop.pem", ...settings } = {}) {
  const machine = serverMachine("nginx", "http { include conf.d/*.conf; }", {
    [SITE]: `server { listen 443 ssl; ssl_certificate ${path}; }`,
  });
  const issue = (end) => machine.write({ [path]: makeCertificate(machine, name, end - 90, end).pem });
  return { machine: issue(until), issue, check: sampler(machine, code, { uid: 0, ...settings }) };
}

test("an expired certificate is critical, until a login finds it renewed", async () => {
  const { machine, check, issue } = site(-10);
  const { alerts, messages } = await check.sample();
  expect(messages).toEqual(["critical: certificate shop.example expired 10 days ago"]);
  expect(alerts).toMatchObject([{ id: "certificate:/tls/shop.pem", detail: "nginx uses /tls/shop.pem" }]);
  const { text } = await explained(machine.host({ uid: 0 }), { ...alerts[0], source: "site_certificates" });
  expect(text).toContain(`nginx uses it, by ${SITE}.`);
  expect((await check.login()).alerts).toHaveLength(1);
  issue(80);
  expect((await check.login()).alerts).toEqual([]);
});

test("a login sees that the site was disabled", async () => {
  const { machine, check } = site(10);
  expect((await check.sample()).alerts).toMatchObject([{ severity: "warning" }]);
  machine.write({ [SITE]: null });
  expect((await check.login()).alerts).toEqual([]);
});

test("a sound certificate has only its metric, unless the section's levels say otherwise", async () => {
  expect(await site(40).check.sample()).toMatchObject({
    alerts: [],
    figures: [{ name: "certificate_expiry_timestamp_seconds", labels: { path: "/tls/shop.pem" } }],
  });
  const certificates = { levels: [{ min: 50, colour: "Green", severity: null }] };
  expect((await site(40, { config: { certificates } }).check.sample()).alerts).toHaveLength(1);
});

test("what the section finds is left to it", async () => {
  const { machine, check } = site(-10, { path: "/etc/letsencrypt/live/shop/fullchain.pem" });
  machine.write({
    "/etc/letsencrypt/live/shop/cert.pem": machine.read("/etc/letsencrypt/live/shop/fullchain.pem"),
  });
  expect(await check.sample()).toMatchObject({ alerts: [], figures: [] });
});

test.each([{ name: "localhost" }, { name: "sni.invalid" }, { path: "/etc/ssl/certs/ssl-cert-snakeoil.pem" }])(
  "a placeholder is passed over: %o",
  async (settings) => {
    expect(await site(-10, settings).check.sample()).toMatchObject({ alerts: [], unknowns: [], figures: [] });
  },
);

test.each([
  ["it is not a plain file", (machine) => machine.fifo("/tls/shop.pem")],
  ["not a certificate", (machine) => machine.write({ "/tls/shop.pem": "secret" })],
  ["no such file or directory", (machine) => machine.write({ "/tls/shop.pem": null })],
])("it is not checked where %s", async (reason, spoil) => {
  const { machine, check } = site(40);
  spoil(machine);
  expect((await check.sample()).unknowns).toEqual([`nginx: /tls/shop.pem: ${reason}`]);
});

test("it takes root, and a server that runs", async () => {
  await expect(site(-10, { uid: 1000 }).check.sample()).rejects.toThrow("needs root");
  const { machine, check } = site(-10);
  machine.write({ "/proc/500/stat": null });
  await expect(check.sample()).rejects.toThrow("no known web or mail server is running");
});
