// The interface of a sysstatus plugin, version 1. Later releases only add to it.

/** Control codes are removed from it. `colour` is any colour that the config takes. */
export type Text = string | number | { text: string | number; colour?: string } | Text[];

/** Null and undefined mean that there is no value, so that `{?field}` is false. */
export type FieldValue = Text | boolean | null | undefined;

type Eventually<Value> = Value | Promise<Value>;

/** `argument` is what a template gives after `@` or in parentheses. */
export type FieldReader = (argument: string | null) => Eventually<FieldValue>;

/** Objects nest: in the plugin `git`, `{ last: { author } }` is the field `git.last.author`. */
export interface Fields {
  [name: string]: FieldReader | { help: string; read: FieldReader } | Fields;
}

/** A section with no rows, table or lines is left out. */
export interface SectionContent {
  rows?: [key: string, value: Text][];
  table?: { headers: string[]; rows: Text[][] };
  lines?: Text[];
  /** What `--json` prints. By default it prints the text. */
  data?: unknown;
}

export interface Section {
  /** For `show` in the config and for the JSON; by default the plugin's own. */
  name?: string;
  title?: string;
  collect(): Eventually<SectionContent | null | undefined>;
}

export interface Alert {
  severity: "warning" | "critical";
  /** A plain sentence. */
  message: string;
  /** Names the same trouble from run to run, after `plugin:NAME/`. By default it is the message without its figures. */
  id?: string | null;
  /** A few words more. Every local user can read them in the login banner. */
  detail?: string | null;
  /** The command to run next. The words of a list are quoted for you, so use one for names from outside. */
  next?: string | string[] | null;
  /** When it began: a date, an ISO 8601 time, or milliseconds since 1970. */
  since?: Date | string | number | null;
}

export interface RunOptions {
  cwd?: string;
  /** Besides this, the program gets only PATH and a fixed locale. */
  env?: Record<string, string>;
  /** Runs it as this user, which takes root. */
  user?: { uid: number; gid: number };
}

export interface Plugin<Settings = Record<string, unknown>> {
  readonly name: string;
  /** The plugin's part of the config. Nothing has checked it. */
  readonly settings: Settings;
  fields(fields: Fields): void;
  section(section: Section): void;
  alerts(find: () => Eventually<Alert[] | null | undefined>): void;
  /** Runs a program without a shell, and gives its output. Throws its complaint unless it exits 0. */
  run(program: string, args?: string[], options?: RunOptions): Promise<string>;
  /** As root, how another user could change `path`. Null if none could, and for every other user. */
  distrust(path: string): string | null;
}

/** A plugin's default export. It should only register: what it registers is called when it is needed. */
export type Setup<Settings = Record<string, unknown>> = (plugin: Plugin<Settings>) => Eventually<void>;
