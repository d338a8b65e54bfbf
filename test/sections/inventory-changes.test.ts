// All inputs here are invented. test/lived-in/changes.test.ts makes the real changes.
import { expect, test } from "vitest";
import { startSystemd } from "../support/bus.ts";
import { at, DAY, sampled } from "../support/changes.ts";
import { container, engine } from "../support/engine.ts";

const SYSTEMD = { "/run/systemd/system/.keep": "" };

test("an address or a gateway that changes is told, and one that is away for one sample is not", async () => {
  const { machine, sample, told } = await sampled();
  const network = async (minutes, address, gateway) => {
    machine.program("ip", address ? `echo '2: eth0    inet ${address} scope global dynamic eth0'` : "true");
    const route = gateway ? `eth0\t00000000\t${gateway}\t0003\t0\t0\t0\t00000000\t0\n` : "";
    await sample(minutes, { "/proc/net/route": `Iface\n${route}` });
  };
  for (const minutes of [15, 30]) await network(minutes, "192.0.2.5/24", "010200C0");
  expect(told()).toEqual(["eth0's address 192.0.2.5/24 is new", "the gateway 192.0.2.1 is new"]);
  await network(45);
  for (const minutes of [60, 75]) await network(minutes, "192.0.2.5/24", "010200C0");
  expect(told(30)).toEqual([]);
  for (const minutes of [90, 105]) await network(minutes, "192.0.2.6/24", "020200C0");
  expect(told(75)).toEqual([
    "eth0's address changed from 192.0.2.5/24 to 192.0.2.6/24",
    "the gateway changed from 192.0.2.1 to 192.0.2.2",
  ]);
});

test("units that are added, enabled, masked or removed are told, and aliases are not", async () => {
  const vendors = { "/usr/lib/systemd/system/ssh.service": "-", "/usr/lib/systemd/system/cups.service": "-" };
  const { machine, sample, read } = await sampled({ ...SYSTEMD, ...vendors });
  const told = (since = -1) =>
    read(since).events.flatMap(({ kind, message }) => (kind === "setup" ? message : []));
  await startSystemd(machine, {});
  machine
    .link("/etc/systemd/system/multi-user.target.wants/ssh.service", "/usr/lib/systemd/system/ssh.service")
    .link("/etc/systemd/system/sshd.service", "/usr/lib/systemd/system/ssh.service")
    .link("/etc/systemd/system/cups.service", "/dev/null");
  await sample(15, { "/etc/systemd/system/backup.timer": "-" });
  expect(told().sort()).toEqual(["backup.timer was added", "cups was masked", "ssh was enabled"]);
  await sample(30, { "/etc/systemd/system/backup.timer": null });
  expect(told(15)).toEqual(["backup.timer was removed"]);
});

/** Each burst is [minutes, unit, count, uid]. The stand-in honours matches on the unit. */
function logErrors(machine, ...bursts) {
  const lines = ([minutes, _SYSTEMD_UNIT, count, _UID = "0"]) =>
    `${JSON.stringify({ __REALTIME_TIMESTAMP: `${at(minutes)}000`, _SYSTEMD_UNIT, _UID })}\n`.repeat(count);
  machine.write({ "/errors": bursts.toReversed().map(lines).join("") });
  machine.program(
    "journalctl",
    `case "$*" in *--priority=err*) ;; *) exit;; esac
     awk -F'"' -v asked="$* " 'asked !~ /_UNIT=/ || index(asked, "=" $8 " ")' ${machine.path("/errors")}`,
  );
}

test("a surge of errors is told once, and a few or the nightly ones are not", async () => {
  const { machine, sample, told } = await sampled();
  logErrors(machine, [5, "app.service", 60], [6, "quiet.service", 19], [7, "user@1000.service", 500]);
  await sample(15);
  expect(told()).toEqual(["app logged 60 errors, far more than usual"]);
  logErrors(machine, [DAY, "app.service", 90]);
  await sample(DAY + 1);
  expect(told(15)).toEqual([]);
  logErrors(machine, [DAY + 5, "app.service", 600]);
  await sample(DAY + 15);
  expect(told(15)).toEqual(["app logged 600 errors, far more than usual"]);
});

test("a user's flood of errors hides no service's, and does not pass for cron's own", async () => {
  const { machine, sample, told, read } = await sampled(SYSTEMD);
  await startSystemd(machine, {});
  for (const unit of ["app.service", "cron.service"])
    machine.link(`/run/systemd/units/invocation:${unit}`, "1");
  logErrors(
    machine,
    [1, "app.service", 30],
    [2, "cron.service", 3000, "1000"],
    [3, "session-4.scope", 3000, "1000"],
  );
  await sample(15);
  expect(told()).toEqual([
    "app logged 30 errors, far more than usual",
    "cron logged at least 1000 errors as uid 1000, far more than usual",
  ]);
  expect(read(0).gaps).toEqual(["there were too many errors in the journal to count them all"]);
});

test("a container that comes or goes is told, and one that is made anew or was a job is not", async () => {
  const { machine, sample, told } = await sampled();
  const containers = [container("web", "Up 1 hour"), container("db", "Up 1 hour")];
  await engine(machine, "/run/docker.sock", containers);
  for (const minutes of [15, 30]) await sample(minutes);
  expect(told()).toEqual(["container web is new", "container db is new"]);
  containers.length = 0;
  await sample(45);
  containers.push(
    container("web", "Up 1 minute", null, { Id: "newer" }),
    container("job", "Exited (0) 1 minute ago"),
  );
  for (const minutes of [60, 75]) await sample(minutes);
  expect(told(30)).toEqual(["container db is gone"]);
});
