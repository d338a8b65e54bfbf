import { spawn } from "node:child_process";
import { once } from "node:events";
import net from "node:net";
import dbus from "dbus-next";
import { onTestFinished } from "vitest";

export const SYSTEM_BUS = "/run/dbus/system_bus_socket";

/** A real dbus-daemon on a socket inside `machine`, with the system bus's limit on pending calls. */
export async function startBus(machine, socket = SYSTEM_BUS) {
  const config = `${socket}.conf`;
  machine.write({
    [config]: `<busconfig><listen>unix:path=${machine.path(socket)}</listen><auth>EXTERNAL</auth>
      <limit name="max_replies_per_connection">128</limit>
      <policy context="default"><allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/></policy>
      </busconfig>`,
  });
  const daemon = spawn("dbus-daemon", [
    "--nofork",
    "--print-address",
    `--config-file=${machine.path(config)}`,
  ]);
  onTestFinished(() => void daemon.kill("SIGKILL"));
  await once(daemon.stdout, "data");
  return daemon;
}

/** Owns `name` on the bus. `answer` returns [signature, body], a D-Bus error's name, or nothing to stay silent. */
export async function serve(machine, name, answer, socket = SYSTEM_BUS) {
  const bus = dbus.sessionBus({ busAddress: `unix:socket=${machine.path(socket)}` });
  bus.on("error", () => {});
  onTestFinished(() => bus.disconnect());
  const send = (message) => {
    try {
      bus.send(message);
    } catch (error) {
      // A background refresh can outlive its test, and still be asking as the bus goes away.
      if (!error.message.includes("stream is closed")) throw error;
    }
  };
  bus.addMethodHandler((call) => {
    const reply = answer(call);
    if (typeof reply === "string")
      send(dbus.Message.newError(call, `org.freedesktop.DBus.Error.${reply}`, reply));
    else if (reply) send(dbus.Message.newMethodReturn(call, ...reply));
    return true;
  });
  await bus.requestName(name);
}

export function variant(signature, value) {
  return ["v", [new dbus.Variant(signature, value)]];
}

export const RUNNING = { active: "active", sub: "running" };
export const FAILED = { active: "failed", sub: "failed" };

/**
 * A bus with a stand-in for systemd, which knows `units` by name. `old` drops the methods added in 230, and
 * `override` may answer a call first. A unit's `properties` are further ones, as `{name: [signature, value]}`.
 */
export async function startSystemd(
  machine,
  units,
  { socket = SYSTEM_BUS, old = false, accounting = true, override = () => null } = {},
) {
  const daemon = await startBus(machine, socket);
  const describe = (name) => ({
    id: name,
    load: name in units ? "loaded" : "not-found",
    active: "inactive",
    sub: "dead",
    memory: 2n ** 64n - 1n,
    triggers: [],
    path: `/org/freedesktop/systemd1/unit/${Buffer.from(name).toString("hex").replace(/../g, "_$&")}`,
    ...units[name],
  });
  const isValid = (name) => /^[\w:.@\\-]+$/.test(name);
  const list = (found) => [
    "a(ssssssouso)",
    [
      found.map((unit) => [
        unit.id,
        "",
        unit.load,
        unit.active,
        unit.sub,
        "",
        unit.path,
        unit.job ?? 0,
        "",
        "/",
      ]),
    ],
  ];
  const property = (unit, owner, name) => {
    const type = unit.id.split(".").at(-1);
    const properties = {
      "unit Id": ["s", unit.id],
      "unit LoadState": ["s", unit.load],
      "unit ActiveState": ["s", unit.active],
      "unit SubState": ["s", unit.sub],
      "unit TriggeredBy": ["as", unit.triggers],
      [`${type} MemoryCurrent`]: ["t", BigInt(unit.memory)],
    };
    const found = unit.properties?.[name] ?? properties[`${owner.split(".").at(-1).toLowerCase()} ${name}`];
    return found ? variant(...found) : "UnknownProperty";
  };
  const inStates = (states) =>
    Object.keys(units)
      .map(describe)
      .filter((unit) => states.includes(unit.active) || states.includes(unit.sub));

  const answer = ({ member, path, body }) => {
    if (member === "ListUnitsByNames" && !old) return list(body[0].filter(isValid).map(describe));
    if (member === "ListUnitsFiltered") return list(inStates(body[0]));
    if (member === "LoadUnit") return isValid(body[0]) ? ["o", [describe(body[0]).path]] : "InvalidArgs";
    if (member !== "Get") return "UnknownMethod";
    if (body[1] === "DefaultMemoryAccounting") return variant("b", accounting);
    return property(describe(decodeURIComponent(path.split("/").at(-1).replaceAll("_", "%"))), ...body);
  };
  await serve(machine, "org.freedesktop.systemd1", (call) => override(call) ?? answer(call), socket);
  return daemon;
}

/** A Unix socket server that lives for one test. */
export async function listen(machine, socket, server = net.createServer()) {
  const connections = [];
  server.on("connection", (connection) => connections.push(connection.on("error", () => {})));
  await once(server.listen(machine.place(socket)), "listening");
  onTestFinished(() => {
    for (const connection of connections) connection.destroy();
    server.close();
  });
  return server;
}
