// The components that list things by name.

import type { Entry } from "../draft.ts";
import { fold, type Settings } from "../settings.ts";
import { ARGUMENT, type Component } from "./component.ts";

/** What `read` makes of each child of this kind, by the child's `key`. Other children are left for a note. */
function byKey<Value>(
  component: Component,
  kind: string,
  key: string,
  read: (child: Settings, name: string) => Value,
) {
  const found = new Map<string, Value>();
  const isOfKind = ({ name }: Settings) => name.split(" ")[0] === kind;
  for (const child of component.children.filter(isOfKind)) {
    const name = child.required(key);
    if (name === undefined) continue;
    if (found.has(name)) child.note(`"${name}" is listed twice, and shows once`);
    found.set(name, read(child, name));
    child.finish();
  }
  component.children = component.children.filter((child) => !isOfKind(child));
  return found;
}

const displayName = (child: Settings, key = "display-name") => child.text(key) ?? {};

/** A long list is shown whole, as rust-motd shows it. */
const rowsFor = (count: number) => (count > 8 ? { max_rows: count } : {});

function notePlace(child: Settings, path: string): void {
  if (path.startsWith("~")) child.note(`write "${path}" as a full path, since the login banner runs as root`);
  else if (!path.startsWith("/")) child.note(`"${path}" now starts at the config's directory`);
}

/** The keys of a layout entry that are not units. */
const SETTINGS = ["section", "title", "format", "maxrows", "cacheseconds"];

export const services =
  (isUsers: boolean) =>
  (component: Component): Entry[] => {
    const units = byKey(component, "service", "unit", (child) => ({
      display_name: child.text("display-name"),
      user: isUsers || undefined,
    }));
    if (units.size === 0) {
      component.settings.note("left out, because it lists no services");
      return [];
    }
    if (isUsers) component.settings.note("at login these are root's services, since the banner runs as root");
    const named = [...units].map(([unit, own]) => [
      SETTINGS.includes(fold(unit)) ? `${unit}.service` : unit,
      own,
    ]);
    const title = isUsers ? "User services" : undefined;
    return [{ section: "services", title, ...Object.fromEntries(named), ...rowsFor(units.size) }];
  };

export function filesystems(component: Component): Entry[] {
  const mounts = byKey(component, "filesystem", "mount-point", (child) => displayName(child, "name"));
  if (mounts.size === 0) return ["storage"];
  return [{ section: "storage", mounts: Object.fromEntries(mounts), ...rowsFor(mounts.size) }];
}

function engine({ settings }: Component, usualTitle: string) {
  const socket = settings.text("socket")?.replace(/^unix:\/\//, "");
  const isLocal = socket?.startsWith("/");
  if (socket && !isLocal) settings.note(`"${socket}" is no local socket, so the usual ones are asked`);
  const title = settings.text("title") ?? usualTitle;
  return {
    section: "containers",
    title,
    optional: false,
    show_others: false,
    sockets: isLocal ? [socket] : undefined,
  };
}

export function docker(component: Component): Entry[] {
  const found = byKey(component, "container", "docker-name", (child) => displayName(child));
  const names = Object.fromEntries([...found].map(([name, shown]) => [name.replace(/^\//, ""), shown]));
  return [{ ...engine(component, "Docker"), names, ...rowsFor(found.size) }];
}

export function compose(component: Component): Entry[] {
  const found = byKey(component, "stack", "path", (child, path) => {
    notePlace(child, path);
    return displayName(child);
  });
  // Without a slash it would be a project's name.
  const projects = [...found].map(([path, shown]) => [path.includes("/") ? path : `./${path}`, shown]);
  const style = component.settings.choice("style", ["count", "full"]) ?? "count";
  const rows = style === "full" ? { max_rows: 100 } : rowsFor(found.size);
  return [{ ...engine(component, "Docker Compose"), style, projects: Object.fromEntries(projects), ...rows }];
}

export function certificates(component: Component): Entry[] {
  const paths = byKey(component, "cert", "path", (child, path) => {
    notePlace(child, path);
    return displayName(child, "name");
  });
  const sort = component.settings.choice("sort-method", ["alphabetical", "expiration", "manual"]);
  const named = paths.size > 0 ? Object.fromEntries(paths) : undefined;
  return [{ section: "certificates", optional: false, sort, paths: named, ...rowsFor(paths.size) }];
}

export function fail2ban(component: Component): Entry[] {
  const jails = [...byKey(component, "jail", ARGUMENT, () => null).keys()];
  return [
    {
      section: "fail2ban",
      optional: false,
      jails: jails.length > 0 ? jails : undefined,
      ...rowsFor(jails.length),
    },
  ];
}

export function lastLogin(component: Component): Entry[] {
  const users = byKey(component, "user", "username", (child) => ({
    max_lines: child.number("num-logins") ?? 1,
  }));
  if (users.size === 0) return ["last_login"];
  // To us, 0 means all.
  const shown = [...users].filter(([, { max_lines }]) => max_lines > 0);
  if (shown.length < users.size) component.settings.note("users with 0 logins are left out");
  const rows = shown.reduce((sum, [, { max_lines }]) => sum + max_lines, 0);
  return rows > 0 ? [{ section: "last_login", users: Object.fromEntries(shown), ...rowsFor(rows) }] : [];
}
