import { expect, test } from "vitest";
import { expandGlob } from "../../src/host/glob.ts";
import { makeCertificate } from "../support/certificates.ts";
import { Machine } from "../support/machine.ts";
import { sgr, show } from "../support/sections.ts";

const showPaths = (machine, ...paths) =>
  show(machine.host(), { certificates: { paths: paths.map((path) => machine.path(path)) } }, 200);

test("PEM and DER files give their name and days left", async () => {
  const machine = new Machine();
  const web = makeCertificate(machine, "web.example", -10, 80.5);
  const mail = makeCertificate(machine, "mail.example", -80, 10.5, { subject: "/O=Example" });
  machine.write({ "/ssl/web.pem": web.key + web.pem, "/ssl/mail.der": mail.der });
  const { lines, data, alerts, coloured } = await showPaths(machine, "/ssl/web.pem", "/ssl/mail.der");
  expect(lines.slice(1)).toEqual([
    "    Name          Left     Until",
    "    web.example   80 days   4 Oct 2026",
    "    mail.example  10 days  26 Jul 2026",
  ]);
  expect(data[0]).toMatchObject({ days_left: 80, not_after: "2026-10-04T06:00:00Z", reason: null });
  expect(alerts).toEqual(["warning: certificate mail.example expires in 10 days"]);
  expect(coloured).toContain(sgr(33, "10 days"));
  const config = {
    certificates: { paths: [machine.path("/ssl/*")] },
    layout: ["{certificates.name} {certificates.days}"],
  };
  expect((await show(machine.host(), config)).text).toBe("mail.example 10\n");
});

test("a chain counts by its leaf, in whatever order", async () => {
  const machine = new Machine();
  const root = makeCertificate(machine, "root", -900, 2).pem;
  const middle = makeCertificate(machine, "middle", -900, 3, { issuer: "root" }).pem;
  const leaf = makeCertificate(machine, "leaf", -10, 60, { issuer: "middle" }).pem;
  for (const chain of [leaf + middle + root, root + middle + leaf, middle + leaf]) {
    const { data } = await showPaths(machine.write({ "/chain.pem": chain }), "/chain.pem");
    expect(data).toMatchObject([{ name: "leaf", days_left: 60 }]);
  }
});

test.each([
  ["a fresh 160-hour one", 0, 160 / 24, []],
  ["a 160-hour one with 55 hours left", -105 / 24, 55 / 24, []],
  ["a 160-hour one with 36 hours left", -124 / 24, 36 / 24, ["warning: certificate a expires in 1 day"]],
  ["a 45-day one that has just come due for renewal", -31, 14, []],
  ["a 45-day one whose renewal is overdue", -34, 11, ["warning: certificate a expires in 11 days"]],
  ["a 160-hour one with 10 hours left", -150 / 24, 10 / 24, ["critical: certificate a expires in 10 hours"]],
  ["a long one with 22 days left", -343, 22, []],
  ["a long one with 6 days left", -359, 6, ["critical: certificate a expires in 6 days"]],
  ["an expired one", -90, -3, ["critical: certificate a expired 3 days ago"]],
  ["one from the future", 1, 90, ["critical: certificate a is not valid yet"]],
])("%s", async (_, from, until, expected) => {
  const machine = new Machine();
  makeCertificate(machine, "a", from, until);
  expect((await showPaths(machine, "/ca/a.pem")).alerts).toEqual(expected);
});

test("a table with days of its own holds, unless it would warn of a new certificate", async () => {
  const machine = new Machine();
  makeCertificate(machine, "a", -55, 35);
  makeCertificate(machine, "b", -1, 5);
  const paths = ["a", "b"].map((name) => machine.path(`/ca/${name}.pem`));
  const certificates = { paths, default_colour: "Yellow", levels: [{ min: 40, colour: "Green" }] };
  const { alerts } = await show(machine.host(), { certificates });
  expect(alerts).toEqual(["warning: certificate a expires in 35 days"]);
});

test("a wildcard passes over keys and repeats, but a named file must be a certificate", async () => {
  const machine = new Machine();
  const { pem, key } = makeCertificate(machine, "a", -10, 60);
  machine.write({
    "/live/a/cert.pem": pem,
    "/live/a/fullchain.pem": pem,
    "/live/a/key.pem": key,
    "/live/README": "",
  });
  expect((await showPaths(machine, "/live/*/*.pem")).data).toHaveLength(1);
  machine.write({ "/cut.pem": pem.slice(0, 200) }).fifo("/pipe.pem");
  const { data, report } = await showPaths(
    machine,
    "/live/a/key.pem",
    "/gone.pem",
    "/none/*",
    "/cut.*",
    "/pipe.pem",
  );
  expect(data.map(({ reason, days_left }) => [reason, days_left])).toEqual([
    ["not a certificate", null],
    ["no such file or directory", null],
    ["no certificate matches", null],
    ["the certificate is damaged", null],
    ["not a certificate", null],
  ]);
  expect(report.severity).toBe("warning");
});

test("by default Certbot's certificates show only when one needs attention", async () => {
  const machine = new Machine();
  const textWith = async (until) => {
    machine.write({ "/etc/letsencrypt/live/a/cert.pem": makeCertificate(machine, "a", -70, until).pem });
    return (await show(machine.host(), { certificates: { optional: true } })).text;
  };
  expect(await textWith(29)).toBe("");
  expect(await textWith(20)).toContain("20 days");
});

test.each([
  ["/*.pem", ["/a.pem"]],
  ["/?.{pem,crt}", ["/a.pem", "/b.crt"]],
  ["/[!a].*", ["/b.crt"]],
  ["/**/*.pem", ["/a.pem", "/x/c.pem", "/x/y (1)/d.pem"]],
  ["/x/y (1)/*", ["/x/y (1)/d.pem"]],
])("the pattern %s", async (pattern, expected) => {
  const names = ["/a.pem", "/b.crt", "/.hidden.pem", "/x/c.pem", "/x/y (1)/d.pem"];
  const machine = new Machine(Object.fromEntries(names.map((name) => [`/t${name}`, ""])));
  expect(await expandGlob(machine.host(), machine.path(`/t${pattern}`), expect.unreachable)).toEqual(
    expected.map((name) => machine.path(`/t${name}`)),
  );
});

test("a dead link under a wildcard is a fault, and running out of time is no verdict", async () => {
  const machine = new Machine().link("/live/a/cert.pem", "../gone.pem");
  expect((await showPaths(machine, "/live/*/cert.pem")).data).toMatchObject([
    { reason: "the link leads nowhere" },
  ]);
  const host = machine.host();
  host.deadline.expire();
  const { report } = await show(host, { certificates: { paths: [machine.path("/live/*/cert.pem")] } });
  expect(report).toMatchObject({ alerts: [], gaps: [{ section: "certificates" }] });
});
