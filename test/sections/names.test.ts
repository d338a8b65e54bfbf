import http from "node:http";
import { describe, expect, test } from "vitest";
import { effectiveConfig } from "../../src/config/effective.ts";
import { matchingAlerts } from "../../src/model/matching.ts";
import { SECTIONS } from "../../src/sections/index.ts";
import { listen } from "../support/bus.ts";
import { makeCertificate } from "../support/certificates.ts";
import { container, engine } from "../support/engine.ts";
import { Machine } from "../support/machine.ts";
import { hostWithCounts, percentUsed, withMounts } from "../support/mounts.ts";
import { expectHarmless, HOSTILE, parseConfig, show, validConfig } from "../support/sections.ts";

describe("mounts", () => {
  const host = () =>
    hostWithCounts(
      withMounts(new Machine(), [
        ["/", "ext4"],
        ["/data", "xfs"],
        ["/run", "tmpfs"],
      ]),
      {
        "/": percentUsed(85),
        "/data": percentUsed(72),
        "/run": percentUsed(60),
      },
    );
  const mounts = { "/data/": { display_name: "Photos", usage_colouring: { warning: 50, critical: 70 } } };

  test("one has its own name and table, and is found by both names", async () => {
    const { data, alerts, report, lines } = await show(host(), { storage: { mounts } });
    expect(data).toMatchObject([{ mount: "/data", display_name: "Photos" }]);
    expect(lines[2]).toMatch(/^ {4}Photos /);
    expect(alerts).toEqual(["critical: Photos (/data) is 72% full, 28.0 GiB left"]);
    for (const typed of ["photos", "/data"])
      expect(matchingAlerts(report.alerts, typed)).toMatchObject([{ id: "disk:/data" }]);
  });

  test("show_others keeps the rest under the section's table, and asks each once", async () => {
    const asking = host();
    const { alerts } = await show(asking, {
      storage: { mounts: { ...mounts, "/usb": "Stick" }, show_others: true },
    });
    expect(alerts).toEqual([
      "critical: Photos (/data) is 72% full, 28.0 GiB left",
      "warning: Stick (/usb) is not mounted",
      "warning: / is 85% full, 15.0 GiB left",
    ]);
    expect(asking.asked.filter((point) => point === "/data")).toHaveLength(1);
  });

  test("the tmpfs check follows a mount's own table", async () => {
    const storage = {
      mounts: { "/run": { usage_colouring: { levels: [] } } },
      usage_colouring: { critical: 55, warning: 50 },
    };
    const about = async (config) =>
      (await show(host(), config)).alerts.filter((alert) => alert.includes("/run"));
    expect(await about({ alerts: {}, storage })).toEqual([]);
    expect(await about({ alerts: {}, storage: { ...storage, mounts: ["/"] } })).toHaveLength(1);
  });

  test("a template selects by either name", async () => {
    const layout = ["{storage.mount@Photos} {storage.display-name@/data}"];
    expect((await show(host(), { storage: { mounts }, layout })).text).toBe("/data Photos\n");
  });

  test("the free space goes before any other column, and gives the bar its room back", async () => {
    expect((await show(host(), { storage: {} }, 80)).lines[1]).toMatch(/Type .* Total +Free +Use/);
    const { lines } = await show(host(), { storage: {} }, 66);
    expect(lines[1]).toMatch(/Type .* Total +Use/);
    expect(lines[2]).toHaveLength(66);
  });
});

describe("containers", () => {
  const DOCKER = "/run/docker.sock";
  const inBlog = (name, status, directory) => {
    const member = container(name, status, "blog");
    member.Labels["com.docker.compose.project.working_dir"] = directory;
    return member;
  };
  async function run(containers, machine = new Machine()) {
    const blog = machine.directories("/srv/blog").path("/srv/blog");
    await engine(machine, DOCKER, [
      container("web", "Up 2 hours (unhealthy)", "shop"),
      container("job", "Exited (1) 5 hours ago"),
      container("idle", "Exited (0) 5 hours ago"),
      inBlog("blog-1", "Up 2 hours", blog),
      inBlog("blog-2", "Exited (0) 1 hour ago", blog),
    ]);
    return show(machine.host(), { containers });
  }

  test("names, tables, a count by directory, and what is missing", async () => {
    const machine = new Machine().directories("/srv").link("/srv/link", "blog");
    const { lines, alerts, report } = await run(
      {
        names: {
          "/pg": "Database",
          job: { levels: [] },
          idle: { required: true },
          spare: { optional: true },
        },
        projects: {
          shop: { display_name: "Store", warning: 1, critical: null },
          [machine.path("/srv/link")]: { display_name: "Blog", style: "count" },
          wiki: true,
        },
      },
      machine,
    );
    expect(lines.slice(1)).toEqual([
      "    Project  Container  Status",
      "    Blog     -          1 of 2 running",
      "    Store    web        Up 2 hours (unhealthy)",
      "    -        idle       Exited (0) 5 hours ago",
      "    -        job        Exited (1) 5 hours ago",
      "    -        Database   missing",
      "    wiki     -          no containers",
    ]);
    expect(alerts).toEqual([
      "critical: container idle is not running",
      "warning: container Database (pg) is missing",
      "warning: container web of Store (shop) is unhealthy",
      "warning: project wiki has no containers",
    ]);
    expect(report.alerts.map(({ id }) => id)).toEqual([
      "container:idle",
      "container:pg",
      "container:web",
      "project:wiki",
    ]);
  });

  test("without the others, the named ones come in their order", async () => {
    const { data } = await run({ names: ["job", "idle"], show_others: false });
    expect(data.containers.map(({ name }) => name)).toEqual(["job", "idle"]);
  });

  test("with no engine, or a socket that is gone, a named one is missing", async () => {
    const machine = new Machine();
    for (const sockets of [null, [machine.path("/gone.sock")]]) {
      const { alerts, text } = await show(machine.host(), {
        containers: { optional: true, names: ["pg"], sockets },
      });
      expect(alerts).toEqual(["warning: container pg is missing"]);
      expect(text).toContain(sockets ? "cannot reach" : "there is no Docker or Podman socket");
    }
  });

  test("an engine that fails may still have it", async () => {
    const machine = new Machine();
    await listen(
      machine,
      "/run/podman/podman.sock",
      http.createServer((_, response) => response.writeHead(500).end()),
    );
    const { alerts, report } = await run({ names: ["pg"], show_others: false }, machine);
    expect(alerts).toEqual([]);
    expect(report.gaps.map(({ reason }) => reason)).toContain("pg may be on an engine that cannot be asked");
  });

  test("a display name cannot control the terminal", async () => {
    expectHarmless((await run({ names: { web: HOSTILE }, projects: { shop: HOSTILE } })).coloured);
  });
});

test("a certificate keeps its settings under a wildcard, and the rows can be sorted", async () => {
  const machine = new Machine();
  for (const [name, days] of [
    ["a", 80.5],
    ["b", 30.5],
    ["c", 50.5],
  ])
    machine.write({ [`/ssl/${name}.pem`]: makeCertificate(machine, name, -300, days).pem });
  const paths = {
    [machine.path("/ssl/*")]: {},
    [machine.path("/ssl/c.pem")]: { display_name: "VPN", warning: 60 },
  };
  const shown = (sort) => show(machine.host(), { certificates: { paths, sort } });
  const { alerts, lines } = await shown("expiration");
  expect(alerts).toEqual(["warning: certificate VPN (c) expires in 50 days"]);
  const names = (rows) => rows.slice(2).map((line) => line.trim().split(" ")[0]);
  expect(names(lines)).toEqual(["b", "VPN", "a"]);
  expect(names((await shown("alphabetical")).lines)).toEqual(["a", "b", "VPN"]);
});

test("a named core leaves the summary, and is judged by its own table", async () => {
  const machine = new Machine().write({ "/sys/class/hwmon/hwmon0/name": "coretemp\n" });
  for (let core = 0; core < 6; core++)
    machine.write({
      [`/sys/class/hwmon/hwmon0/temp${core + 1}_label`]: `Core ${core}\n`,
      [`/sys/class/hwmon/hwmon0/temp${core + 1}_input`]: "50000\n",
    });
  const sensors = { "core 2": { display_name: "Weak", warning: 45, critical: 60 } };
  const { lines, alerts, report } = await show(machine.host(), { temperature: { sensors } });
  expect(lines.slice(1)).toEqual(["    CPU cores...: 50°C to 50°C (5 cores)", "    Weak........: 50°C"]);
  expect(alerts).toEqual(["warning: Weak (CPU core 2) is at 50°C"]);
  expect(report.alerts[0].id).toBe("temperature:CPU core 2");
  expect((await show(machine.host(), { temperature: { sensors, show_others: false } })).data).toHaveLength(1);
});

test("every form comes back from --print-config", () => {
  const config = validConfig({
    storage: { mounts: { "/": true, "/a": "A", "/b": { usage_colouring: { warning: "70%" } } } },
    containers: { names: ["a"], projects: { b: { critical: null }, c: "C" } },
    certificates: { paths: { "/c.pem": { warning: 30 } } },
    temperature: { sensors: { x: { levels: "auto" }, y: {} } },
  });
  expect(validConfig(effectiveConfig(config, SECTIONS)).sections).toEqual(config.sections);
});

test("a misspelt setting is a warning, and gives the thing no table", () => {
  const { config, problems } = parseConfig({ temperature: { sensors: { x: { dispaly_name: "X" } } } });
  expect(problems).toHaveLength(1);
  expect(config.sections.temperature.sensors).toEqual({ x: { display_name: null } });
});
