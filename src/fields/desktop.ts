import type { Host } from "../host/host.ts";
import { processIds, readProcess } from "../host/process-table.ts";
import { readUserFileIfPresent } from "../host/user-files.ts";
import { type Field, fieldsFrom, hostOf, type Table, versionOf, words } from "./field.ts";

const WINDOW_MANAGERS =
  /^(?:awesome|bspwm|dwm|fluxbox|gnome-shell|Hyprland|i3|icewm|kwin_(?:wayland|x11)|labwc|marco|muffin|mutter|niri|openbox|river|sway|wayfire|weston|xfwm4)$/;
/** These have no `--version`, and would start instead. */
const WITHOUT_VERSION = ["dwm", "river", "bspwm", "fluxbox"];
const DESKTOP_PROGRAMS = new Map(
  Object.entries({
    GNOME: "gnome-shell",
    KDE: "plasmashell",
    XFCE: "xfce4-session",
    MATE: "mate-session",
    Cinnamon: "cinnamon",
  }),
);

/** Each setting's name in GTK's files and in gsettings. */
const SETTINGS = {
  name: ["gtk-theme-name", "gtk-theme"],
  font: ["gtk-font-name", "font-name"],
  icon: ["gtk-icon-theme-name", "icon-theme"],
  cursor: ["gtk-cursor-theme-name", "cursor-theme"],
  cursorSize: ["gtk-cursor-theme-size", "cursor-size"],
} as const;

type Setting = keyof typeof SETTINGS;
type ReadSetting = (host: Host, setting: Setting, gtkVersion?: string | null) => Promise<string | null>;

const hasDesktop = ({ env }: Host) => Boolean(env.DISPLAY || env.WAYLAND_DISPLAY || env.XDG_CURRENT_DESKTOP);

function windowManager(host: Host): string | null {
  const find = () =>
    processIds(host.files)
      .map((pid) => readProcess(host.files, pid)?.name ?? "")
      .find((name) => WINDOW_MANAGERS.test(name));
  return (hasDesktop(host) && host.once(windowManager, find)) || null;
}

const desktop = ({ env }: Host) => env.XDG_CURRENT_DESKTOP?.split(":").at(-1)?.replace(/^X-/, "") || null;

function programFields(
  name: string,
  what: string,
  find: (host: Host) => string | null,
  programOf: (found: string) => string | undefined,
): Field[] {
  const version = async (host: Host) => {
    const program = programOf(find(host) ?? "");
    return program ? versionOf(host, program) : null;
  };
  return fieldsFrom(hostOf, {
    [name]: [`The ${what} and its version`, async (host) => words(find(host), await version(host))],
    [`${name}.name`]: [`The ${what}`, find],
    [`${name}.version`]: [`The ${what}'s version`, version],
  });
}

async function fromGtk(host: Host, setting: Setting, wanted?: string | null): Promise<string | null> {
  const version = wanted ?? "3";
  if (!hasDesktop(host) || !host.home || !/^[234]$/.test(version)) return null;
  const configHome = host.env.XDG_CONFIG_HOME || `${host.home}/.config`;
  const file = version === "2" ? `${host.home}/.gtkrc-2.0` : `${configHome}/gtk-${version}.0/settings.ini`;
  const text = (await readUserFileIfPresent(host, file, 65_536))?.toString() ?? "";
  return new RegExp(`^\\s*${SETTINGS[setting][0]}\\s*=\\s*"?([^"\\n]+)`, "m").exec(text)?.[1]?.trim() ?? null;
}

async function fromGsettings(host: Host, setting: Setting): Promise<string | null> {
  if (!hasDesktop(host) || !host.findProgram("gsettings")) return null;
  const args = ["get", "org.gnome.desktop.interface", SETTINGS[setting][1]];
  const { stdout } = await host.once(args.join(" "), () =>
    host.run("gsettings", args, { env: host.inheritedEnv }),
  );
  return stdout.trim().replace(/^'|'$/g, "") || null;
}

/** `Adwaita [GTK2/3], Yaru [GTK4]`. */
async function fromEveryGtk(host: Host, setting: Setting): Promise<string | null> {
  const versions = ["2", "3", "4"];
  const values = await Promise.all(versions.map((version) => fromGtk(host, setting, version)));
  const labelled = [...new Set(values.filter(Boolean))].map(
    (value) => `${value} [GTK${versions.filter((_, index) => values[index] === value).join("/")}]`,
  );
  return labelled.join(", ") || fromGsettings(host, setting);
}

function themeFields(prefix: string, where: string, read: ReadSetting, selects?: string): Field[] {
  const table: Table<Host> = {
    [`${prefix}.name`]: [`The theme ${where}`, (host, { selector }) => read(host, "name", selector)],
    [`${prefix}.font`]: [`The font ${where}`, (host, { selector }) => read(host, "font", selector)],
    [`${prefix}.icon`]: [`The icon theme ${where}`, (host, { selector }) => read(host, "icon", selector)],
  };
  return fieldsFrom(hostOf, table, selects);
}

function cursorFields(prefix: string, read: ReadSetting): Field[] {
  return fieldsFrom(({ host }) => Promise.all([read(host, "cursor"), read(host, "cursorSize")]), {
    [prefix]: ["The cursor's theme and size", ([name, size]) => name && words(name, size && `(${size}px)`)],
    [`${prefix}.name`]: ["The cursor's theme", ([name]) => name],
    [`${prefix}.size`]: ["The cursor's size", ([, size]) => size],
  });
}

async function cursorSetting(host: Host, setting: Setting): Promise<string | null> {
  const variable = setting === "cursor" ? host.env.XCURSOR_THEME : host.env.XCURSOR_SIZE;
  return (hasDesktop(host) && variable) || ((await fromGtk(host, setting)) ?? fromGsettings(host, setting));
}

/** All unset outside a graphical session. */
export const DESKTOP_FIELDS = [
  ...programFields("user.wm", "window manager", windowManager, (name) =>
    WITHOUT_VERSION.includes(name) ? undefined : name,
  ),
  ...programFields("user.de", "desktop", desktop, (name) => DESKTOP_PROGRAMS.get(name)),
  ...themeFields("theme.gtk", "of one GTK version", fromGtk, "VERSION"),
  ...themeFields("theme.gtk.all", "of every GTK version", fromEveryGtk),
  ...themeFields("theme.gsettings", "in gsettings", fromGsettings),
  ...cursorFields("theme.cursor", cursorSetting),
  ...cursorFields("theme.gsettings.cursor", fromGsettings),
];
