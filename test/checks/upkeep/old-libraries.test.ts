import { describe, expect, test } from "vitest";
import * as oldLibraries from "../../../src/checks/upkeep/old-libraries.ts";
import { Machine } from "../../support/machine.ts";

describe("old libraries", () => {
  const task = (pid, group, path, { permissions = "r-xp", pids = pid } = {}) => ({
    [`/proc/${pid}/cgroup`]: `1:name=systemd:/\n0::${group}\n`,
    [`/proc/${pid}/status`]: `NSpid:\t${pids}\nNSpgid:\t1\n`,
    [`/proc/${pid}/maps`]: `7f00-7f10 ${permissions} 00000000 fe:01 42     ${path} (deleted)\n`,
  });
  const LIBRARY = "/usr/lib/libssl.so.3";

  test("are one alert, whose command spares what must not be restarted", async () => {
    const machine = new Machine({
      ...task(7, "/system.slice/dbus.service", LIBRARY),
      ...task(8, "/system.slice/system-db.slice/db@a.service/worker", "/opt/db/server"),
      "/opt/db/server": "",
    });
    expect(oldLibraries.alerts(await oldLibraries.collect(machine.host()))).toMatchObject([
      {
        message: "2 services still run old libraries",
        detail: "db@a, dbus",
        next: "systemctl restart db@a.service",
      },
    ]);
  });

  test("are not generated code, data, or the code of a login or a container", async () => {
    const unit = "/system.slice/app.service";
    const generated = ["/memfd:jit", "/tmp/ffi1", "/dev/zero", "/var/lib/app/jna1.tmp", "/opt/app/work/1.so"];
    const machine = new Machine({
      ...Object.assign({}, ...generated.map((path, index) => task(10 + index, unit, path))),
      ...task(2, unit, "/usr/lib/locale/locale-archive", { permissions: "r--p" }),
      ...task(3, unit, LIBRARY, { pids: "3\t1" }),
      ...task(5, "/system.slice/cron.service", LIBRARY),
      "/proc/5/loginuid": "1000",
      ...task(4, "/user.slice/user-0.slice/user@0.service/init.scope", LIBRARY),
    });
    expect(await oldLibraries.collect(machine.host())).toEqual([]);
  });
});
