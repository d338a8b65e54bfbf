export interface Module {
  key: string;
  /** Our template for what the module usually prints. */
  value: string;
  /** Its fields, as `fieldList` reads them. */
  fields?: string;
  /** The line is hidden while this field is unset. */
  needs?: string;
  /** The section that prints the line once for each of its rows. */
  section?: string;
  /** The fields of its key, which are numbered apart. */
  keyFields?: string;
}

const memoryRow = (key: string, row: string): Module => ({
  key,
  section: "general_info",
  value: `{${row}.used} / {${row}.total} ({${row}.percentage})`,
  fields: ["used", "total", "percentage", "percentage-bar"].map((name) => `${name}=${row}.${name}`).join(" "),
  needs: row,
});

const optional = (key: string, field: string, fields: string): Module => ({
  key,
  value: `{${field}}`,
  needs: field,
  fields,
});

const DATE_FIELDS =
  `year=%Y year-short=%y month=%-m month-pretty=%m month-name=%B month-name-short=%b week=%-V
  weekday=%A weekday-short=%a day-in-year=%-j day-in-month=%-d day-in-week=%u hour=%-H hour-pretty=%H hour-12=%-I
  hour-12-pretty=%I minute=%-M minute-pretty=%M second=%-S second-pretty=%S offset-from-utc=%z timezone-name=%Z
  day-pretty=%d am-pm=%p`.replaceAll("=", "=date@");

/** The modules that we have an equivalent for, by their names in lower case. */
const TABLE: Record<string, Module> = {
  title: {
    key: "",
    value: "{title}",
    fields: `user-name=user.name host-name=os.hostname home-dir exe-path user-shell=user.shell.path
      user-name-colored=user-name-colored at-symbol-colored=at-symbol-colored host-name-colored=host-name-colored`,
  },
  custom: { key: "", value: "" },
  command: {
    key: "Command",
    section: "command",
    value: "{output}",
    fields: "result=output",
    needs: "output",
  },
  weather: { key: "Weather", section: "command", value: "{output}", fields: "result=output" },
  publicip: { key: "Public IP", section: "command", value: "{output}", fields: "ip=output" },
  os: {
    key: "OS",
    value: "{os.name} {system.arch}",
    fields: `sysname=os.kernel.name name=os.name pretty-name=os.name id=os.name.id id-like variant variant-id
      version version-id codename build-id arch=system.arch`,
  },
  host: optional(
    "Host",
    "system.host",
    "family name=system.host.name version=system.host.version sku vendor=system.host.vendor",
  ),
  kernel: {
    key: "Kernel",
    value: "{os.kernel}",
    fields: "sysname=os.kernel.name release=os.kernel.version version arch=system.arch",
  },
  initsystem: optional("Init System", "os.initsys", "name=os.initsys.name exe version=os.initsys.version"),
  uptime: {
    key: "Uptime",
    value: "{os.uptime}",
    fields: `days=os.uptime.days hours=os.uptime.hours minutes=os.uptime.mins seconds=os.uptime.secs milliseconds
      boot-time years days-of-year years-fraction formatted=os.uptime`,
  },
  loadavg: {
    key: "Loadavg",
    section: "general_info",
    value: "{load.load1}, {load.load5}, {load.load15}",
    fields: "loadavg1=load.load1 loadavg2=load.load5 loadavg3=load.load15",
  },
  processes: { key: "Processes", value: "{processes.total}", fields: "result=processes.total" },
  packages: optional("Packages", "os.pkgs", ""),
  shell: optional(
    "Shell",
    "user.shell",
    `process-name=user.shell.name exe=user.shell.path exe-name=user.shell.name version=user.shell.version pid
      pretty-name=user.shell.name exe-path=user.shell.path`,
  ),
  terminal: optional(
    "Terminal",
    "user.terminal",
    "process-name=user.terminal.name exe exe-name=user.terminal.name pid pretty-name=user.terminal.name version=user.terminal.version",
  ),
  de: optional("DE", "user.de", "process-name=user.de.name pretty-name=user.de.name version=user.de.version"),
  wm: optional(
    "WM",
    "user.wm",
    "process-name=user.wm.name pretty-name=user.wm.name protocol-name plugin-name version=user.wm.version",
  ),
  theme: optional("Theme", "theme.gtk.all.name", "theme1 theme2=theme.gtk.all.name"),
  icons: optional("Icons", "theme.gtk.all.icon", "icons1 icons2=theme.gtk.all.icon"),
  font: optional("Font", "theme.gtk.all.font", "font1 font2 font3 font4 combined=theme.gtk.all.font"),
  cursor: optional("Cursor", "theme.cursor", "theme=theme.cursor.name size=theme.cursor.size"),
  cpu: {
    key: "CPU",
    value: "{cpu}",
    fields: `name=cpu.name vendor cores-physical cores-logical=cpu.nproc cores-online=cpu.nproc freq-base
      freq-max=cpu.freq temperature=cpu.temp`,
  },
  cpuusage: { key: "CPU Usage", value: "{cpu_percent:.0}%" },
  gpu: optional("GPU", "gpu", "vendor=gpu.vendor.short name=gpu.name"),
  battery: optional(
    "Battery",
    "battery",
    `manufacturer=battery.manufacturer model-name=battery.name technology=battery.technology capacity=battery.perc
      status=battery.status temperature=battery.temp`,
  ),
  memory: memoryRow("Memory", "memory"),
  swap: memoryRow("Swap", "swap"),
  disk: {
    key: "Disk ({mount})",
    section: "storage",
    value: "{?reason}{reason}{?}{/reason}{used} / {total} ({percentage}) - {filesystem}{/}",
    fields: `size-used=used size-total=total size-percentage=percentage files-used files-total files-percentage=inodes
      is-external is-hidden filesystem=filesystem name is-readonly=read-only create-time
      size-percentage-bar=percentage-bar files-percentage-bar days hours minutes seconds milliseconds mountpoint=mount
      mount-from=device years days-of-year years-fraction size-free size-available=available`,
    keyFields: "mountpoint=mount name mount-from=device",
  },
  localip: {
    key: "Local IP ({name})",
    section: "network",
    value: "{addresses}",
    fields: "ipv4=ipv4 ipv6=ipv6 mac ifname=name",
    needs: "addresses",
    keyFields: "index ifname=name",
  },
  datetime: { key: "Date & Time", value: '{date@"%F %T"}', fields: DATE_FIELDS },
  netio: { key: "Network IO", value: "{net_down#M:.2} MB/s (IN) - {net_up#M:.2} MB/s (OUT)" },
  diskio: { key: "Disk IO", value: "{disk_read:.2} MB/s (R) - {disk_write:.2} MB/s (W)" },
  users: {
    key: "Users",
    section: "sessions",
    value: "{user}{?from}@{from}{?} - login time {start}",
    fields: "name=user host-name=from session-name=tty client-ip=from login-time=start",
  },
};

export const MODULES = new Map(Object.entries(TABLE));

/** What fastfetch shows when its config lists no modules. */
export const DEFAULT_MODULES =
  `title separator os host kernel uptime packages shell display de wm wmtheme theme icons font
  cursor terminal terminalfont cpu gpu memory swap disk localip battery poweradapter locale break colors`.split(
    /\s+/,
  );
