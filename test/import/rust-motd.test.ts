import { expect, test } from "vitest";
import { imported } from "../support/import.ts";
import { HEALTHY, Machine } from "../support/machine.ts";
import { show, validConfig } from "../support/sections.ts";

// The configs here are invented.
const kdl = (components) => `components {\n${components}\n}`;

const KDL = `// A server.
global {
  version "1.0"
  progress-full-character "#"
  progress-width 30
  time-format "%d.%m.%Y"
}
components {
  command color="light-red" "hostname | figlet -f slant"
  service-status { service display-name="Web" unit="nginx"; }
  filesystems {
    filesystem name="Photos" mount-point="/data"
    /- filesystem name="Old" mount-point="/old"
    filesystem name="System" mount-point="/"
  }
  docker { container display-name="Shop" docker-name="/shop-1"; }
  docker-compose { stack display-name="Wiki" path="/srv/wiki"; }
  ssl-certs sort-method="expiration" { cert name="Site" path=r"/etc/site.pem"; }
  fail2ban { jail "sshd"; }
  last-login { user username="pi" num-logins=2; }
  memory swap-pos="none"
  uptime prefix="Up for"
  last-run
}`;

const TOML = `# A server.
[global]
progress_full_character = "#"
progress_width = 30
time_format = "%d.%m.%Y"
[banner]
color = "light_red"
command = "hostname | figlet -f slant"
[service_status]
Web = "nginx"
[filesystems]
Photos = "/data"
System = "/"
[docker]
"/shop-1" = "Shop"
[docker_compose]
"/srv/wiki" = "Wiki"
[ssl_certificates]
sort_method = "expiration"
[ssl_certificates.certs]
Site = "/etc/site.pem"
[fail_2_ban]
jails = ["sshd"]
[last_login]
pi = 2
[memory]
swap_pos = "none"
[uptime]
prefix = "Up for"
[last_run]`;

test("KDL and TOML give the same config, in their order", async () => {
  const { config, layout, notes } = await imported(KDL);
  expect(notes).toEqual([]);
  expect(config).toMatchObject({
    extends: "default",
    display: { bar: { char: { elapsed: "#" }, width: 30 }, timeFormat: "%d.%m.%Y" },
  });
  expect(layout).toMatchObject([
    { section: "banner", font: "Slant", colour: "light_red" },
    { section: "services", nginx: { display_name: "Web" } },
    { section: "storage", mounts: { "/data": "Photos", "/": "System" } },
    { section: "containers", names: { "shop-1": "Shop" } },
    { section: "containers", projects: { "/srv/wiki": "Wiki" }, style: "count" },
    { section: "certificates", paths: { "/etc/site.pem": "Site" }, sort: "expiration" },
    { section: "fail2ban", jails: ["sshd"] },
    { section: "last_login", users: { pi: { max_lines: 2 } } },
    { section: "general_info", rows: [{ row: "memory" }] },
    "Up for {os.uptime}",
    "",
    "Last updated: {datetime}",
  ]);
  expect((await imported(TOML)).config).toEqual(config);
});

test("whatever is not carried over gets a note with its line", async () => {
  const { notes, layout } = await imported(
    `${kdl(
      `radio\nuptime prefix=3 shade="x"\nfail2ban { cell "a"; jail; }\nload-avg warn-threshold=9 bad-threshold=1`,
    )}\nstray`,
  );
  expect(notes).toEqual([
    '7: stray: left out, because it stands outside "components"',
    "2: radio: left out, because no such component is known",
    '3: uptime: "prefix" is left out, because it should be text',
    '3: uptime: no equivalent for "shade"',
    '4: jail: left out, because it has no "argument"',
    "4: cell: left out, because fail2ban has no such thing",
    expect.stringMatching(/^5: load-avg: left out: levels are out of order/),
  ]);
  expect(layout).toMatchObject(["Up {os.uptime}", { section: "fail2ban" }]);
});

test("text and commands are not read as templates, and a red command raises no alert", async () => {
  const script = `echo '$<os.name>' "$<cpu>"; cat <<'END'\n  $<ram> {1}\nEND`;
  const prefix = "$(echo x) {cpu} ${red} \\$ %#`a`";
  const { banner } = await imported(
    kdl(`command color="red" ${JSON.stringify(script)}\nuptime prefix=${JSON.stringify(prefix)}`),
  );
  const { lines, coloured, alerts } = await banner();
  expect(lines.slice(0, 2)).toEqual(["$<os.name> $<cpu>", "  $<ram> {1}"]);
  expect(lines[3].slice(0, prefix.length)).toBe(prefix);
  expect(coloured).toContain("\x1b[31m  $<ram> {1}");
  expect(alerts).toEqual([]);
});

test("load thresholds are absolute, and the format keeps its shape", async () => {
  const machine = new Machine({ ...HEALTHY, "/proc/loadavg": "3.00 2.50 1.25 1/9 1\n" });
  const format = "{{load}} {one:.02} {five:.1} {fifteen:6.3}";
  const { banner } = await imported(
    kdl(`load-avg format="${format}" warn-threshold=2.0 bad-threshold=8.0`),
    machine,
  );
  expect(await banner()).toMatchObject({
    lines: ["{load} 3.00 2.5  1.250"],
    alerts: ["warning: load is 3.00 on 4 cores"],
  });
});

test("the alerts also watch what is not shown, and name a trouble once", async () => {
  const machine = new Machine({
    ...HEALTHY,
    "/proc/meminfo": "MemTotal: 1000000 kB\nMemAvailable: 10000 kB\n",
  });
  for (const components of ["uptime", "memory\nload-avg"]) {
    const { config } = await imported(kdl(components), machine);
    const { alerts } = await show(machine.host(), config);
    expect(alerts).toEqual([expect.stringContaining("memory is 99% used")]);
  }
});

test("only the listed services are shown", async () => {
  const { config } = await imported('[service_status]\nWeb = "nginx"');
  expect(Object.keys(validConfig(config).layout[1].options.entries)).toEqual(["nginx"]);
});

test("the weather is a cached curl whose words are quoted", async () => {
  const { layout } = await imported(
    kdl(`weather loc="St John's, NL" style="oneline" timeout=3 user-agent="a; b"`),
  );
  expect(layout).toMatchObject([
    {
      run: `curl -fsSLg --max-time 3 --user-agent 'a; b' --url 'https://wttr.in/St+John'\\''s,NL?format=4'`,
      cache_seconds: 1800,
    },
  ]);
});

test("a change of order is noted", async () => {
  const { notes } = await imported('[filesystems]\nb = "/b"\n1 = "/a"');
  expect(notes).toEqual(["1: filesystems: names that are numbers come first"]);
});

test("a unit that is named like a setting stays a unit", async () => {
  const { layout } = await imported('[user_service_status]\nA = "title"');
  expect(layout).toEqual([
    { section: "services", title: "User services", "title.service": { display_name: "A", user: true } },
  ]);
});

test.each([
  ["components {\n  uptime prefix=Up\n}", 2, /not valid KDL/],
  ["components {\n  uptime\n", 3, /not valid KDL/],
  ["[uptime]\n\nprefix = Up", 3, /not valid TOML/],
  ['[package]\nname = "x"', null, /none of rust-motd's components/],
  ["hello world=1", null, /no "components"/],
  ["# nothing\n", null, /nothing in it/],
])("%j is refused", async (text, line, message) => {
  expect((await imported(text)).error).toEqual({ line, message: expect.stringMatching(message) });
});
