import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { expect, test } from "vitest";
import { DirectoryWalk } from "../../../src/host/directory-walk.ts";
import { largestPlaces } from "../../../src/probes/storage/space/places.ts";
import { planWalk, scanSpace } from "../../../src/probes/storage/space/tally.ts";
import { Machine } from "../../support/machine.ts";
import { hostWithCounts, percentUsed, withMounts } from "../../support/mounts.ts";
import { explained } from "../../support/why.ts";

const MiB = 1024 ** 2;
const megabytes = (count) => Buffer.alloc(count * MiB, 1);
const many = (directory, count, content = "") =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`${directory}/${index}`, content]));
const walkOf = (machine) =>
  new DirectoryWalk({ roots: [machine.path("/data")], mountPoints: [], hasSubvolumes: false });

function dataDisk(files, mounts = [], usedMiB = 0) {
  const machine = withMounts(new Machine(files), [["/", "ext4"], ["/data", "ext4"], ...mounts]);
  const counts = percentUsed(0, { bsize: MiB, blocks: usedMiB, bfree: 0, bavail: 0 });
  return { machine, host: hostWithCounts(machine, { "/data": counts }, { uid: 0 }) };
}

const pathsOf = ({ lines }) => lines.filter(({ kind }) => kind === "row").map(({ text }) => text);

test("the walk agrees with du on links, holes and names that are not UTF-8", () => {
  const machine = new Machine({ "/data/a/file": megabytes(1), "/data/hole": "", "/else/big": megabytes(2) });
  fs.linkSync(machine.path("/data/a/file"), machine.path("/data/again"));
  fs.truncateSync(machine.path("/data/hole"), 500 * MiB);
  machine.link("/data/link", machine.path("/else")).write({ "/data/größe/ü": "x" });
  const odd = Buffer.concat([Buffer.from(machine.path("/data/")), Buffer.from([0xff, 0xfe])]);
  fs.mkdirSync(odd);
  fs.writeFileSync(Buffer.concat([odd, Buffer.from("/file")]), megabytes(1));
  const walk = walkOf(machine);
  Array.from(walk.steps());
  const du = (flag) => Number.parseInt(execFileSync("du", ["-sx", flag, machine.path("/data")]), 10);
  expect([walk.bytes, walk.inodes, walk.failed]).toEqual([du("-B1"), du("--inodes"), 0]);
});

test("a huge directory does not keep the walk from the others", () => {
  const machine = new Machine({ ...many("/data/spool", 8500), "/data/logs/app/huge.log": megabytes(1) });
  const walk = walkOf(machine);
  const stages = Array.from(walk.steps(), () => [walk.inodes, largestPlaces(walk.roots, "bytes")[0].path]);
  const [seen] = stages.find(([, path]) => path === machine.path("/data/logs/app/huge.log"));
  expect(seen).toBeLessThan(8500);
});

test("the space is traced to where it is, and many equal files give way to their directory", async () => {
  const { host } = dataDisk(
    {
      "/data/srv/it's/big.log": megabytes(6),
      ...many("/data/db/parts", 12, megabytes(1)),
      "/data/small": "x",
    },
    [],
    18,
  );
  const found = await explained(host, "disk:/data");
  expect(found.text).toEqual(["12.0 MiB  /data/db/parts", "6.0 MiB  /data/srv/it's/big.log"]);
  expect(found.next).toMatch(/^du -xh -a -d 1 '?\/data\/db\/parts'? /);
  expect(found.gaps).toEqual([]);
});

test("inodes are traced by their number", async () => {
  const { host } = dataDisk({ ...many("/data/php/sessions", 1200), "/data/big": megabytes(1) });
  expect((await explained(host, "inodes:/data")).text).toEqual(["1,201  /data/php/sessions"]);
});

test("other mounts are not entered, and space that no file holds is pointed out", async () => {
  const files = { "/data/own": megabytes(1), "/data/nfs/x": megabytes(3), "/data/disk/x": megabytes(3) };
  const mounts = [
    ["/data/nfs", "nfs4", { parent: 21 }],
    ["/data/disk", "xfs", { parent: 21 }],
  ];
  const found = await explained(dataDisk(files, mounts, 51).host, "forecast:/data");
  expect(pathsOf(found)).toEqual(["/data/own"]);
  expect(found.text.at(-1)).toMatch(/^50.0 MiB more is used than these files hold/);
});

test.each([
  ["a bind mount is not counted twice", "/", [["/www", "/srv/www"]], ["/data"]],
  ["a directory that is bound onto itself is not lost", "/", [["/data/x", "/x"]], ["/data", "/data/x"]],
  ["a sibling subvolume counts", "/@", [["/home", "/@home"]], ["/data", "/home"]],
  ["the whole stands in for a part", "/part", [["/pool", "/"]], ["/pool"]],
])("%s", (_, root, others, roots) => {
  const machine = withMounts(new Machine(), [
    ["/", "ext4"],
    ["/data", "btrfs", { device: "0:40", root }],
    ...others.map(([point, root]) => [
      point,
      "btrfs",
      { device: "0:40", root, parent: point.startsWith("/data/") ? 21 : 20 },
    ]),
  ]);
  const host = machine.host();
  expect(planWalk(host, host.mounts.all[1]).roots).toEqual(roots.map((path) => machine.path(path)));
});

test("the journal and a container engine that was moved get their share", async () => {
  const { machine, host } = dataDisk(
    {
      "/etc/docker/daemon.json": '{"data-root": "/data/engine"}',
      "/data/engine/layer": megabytes(3),
      "/data/journal/system.journal": megabytes(1),
    },
    [],
    4,
  );
  machine.link("/var/log/journal", machine.path("/data/journal"));
  const found = await explained(host, "disk:/data");
  expect(found.text.slice(2)).toEqual([
    "The journal holds 1.0 MiB, in /data/journal.",
    "Docker holds 3.0 MiB, in /data/engine.",
  ]);
  expect(found.next).toBe("docker system df");
});

test("a mount that does not answer is left alone", async () => {
  const machine = withMounts(new Machine({ "/data/file": megabytes(1) }), [
    ["/", "ext4"],
    ["/data", "nfs4"],
  ]).program("stat", "echo 'stat: Stale file handle' >&2; exit 1");
  expect(await explained(machine.host(), "disk:/data")).toMatchObject({
    text: [],
    gaps: ["/data was left alone: not responding: stale file handle"],
  });
});

test("a walk that hangs is ended, and what it had is called partial", async () => {
  const { machine } = dataDisk({});
  const places = { bytes: [{ path: "/data/a", amount: MiB, type: "directory" }], inodes: [] };
  const tally = { bytes: MiB, inodes: 9, places, stores: [], refused: 0, failed: 0, isFinished: false };
  machine.program("worker", `[ $2 = space ] && printf '\\036%s\\n' '${JSON.stringify(tally)}'; sleep 100`);
  const host = hostWithCounts(machine, {}, { self: [machine.path("/bin/worker")] });
  const finding = explained(host, "disk:/data");
  scanSpace(host, host.mounts.all[1]).listeners.push(() => host.deadline.expire());
  const found = await finding;
  expect(found.text).toEqual([expect.stringMatching(/^The count is partial/), "1.0 MiB  /data/a"]);
  expect(found.gaps).toContain("the time was up before /data was counted");
});

test("the next command finds a file whose name is not UTF-8", async () => {
  const { machine, host } = dataDisk({ "/data/größe/small": "" }, [], 1);
  fs.writeFileSync(
    Buffer.concat([Buffer.from(machine.path("/data/größe/é")), Buffer.of(0xff)]),
    megabytes(1),
  );
  const { next } = await explained(host, "disk:/data");
  const pasted = execFileSync("sh", ["-c", next.replace("/data", "data")], { cwd: machine.path("/") });
  expect(pasted.toString()).toContain(" 1.0M ");
});

test("names beyond ASCII reach the notes, even those that are not UTF-8", async () => {
  const { machine, host } = dataDisk({ "/data/größe/ü": megabytes(2) }, [], 3);
  const odd = Buffer.concat([Buffer.from(machine.path("/data/x")), Buffer.from([0xff])]);
  fs.mkdirSync(odd);
  fs.writeFileSync(Buffer.concat([odd, Buffer.from("/file")]), megabytes(1));
  expect(pathsOf(await explained(host, "disk:/data"))).toEqual(["/data/größe/ü", "/data/x\ufffd/file"]);
});
