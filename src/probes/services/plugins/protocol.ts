import type { Finding } from "../../../model/finding.ts";

/** Text from a plugin. Its colours are the config's, and are looked up when it is drawn. */
export type Pieces = { text: string; colour: string }[];

export interface Content {
  rows: [key: string, value: Pieces][];
  table: { headers: string[]; rows: Pieces[][] } | null;
  lines: Pieces[];
  data: unknown;
}

export type PluginAlert = Omit<Finding, "id" | "family"> & { id?: string | null };

export interface Description {
  fields: { name: string; help: string }[];
  sections: { name: string; title: string }[];
  alertFinders: number;
}

export interface FieldAnswer {
  value: Pieces | number | boolean | null;
}

/** What the plugin's process can be asked, and what it answers. */
export interface Answers {
  describe: Description;
  field: FieldAnswer;
  section: Content;
  alerts: PluginAlert[];
}

export type Request =
  | { kind: "describe" }
  | { kind: "field"; name: string; argument: string | null }
  | { kind: "section"; index: number }
  | { kind: "alerts"; index: number };

export type FieldRequest = Extract<Request, { kind: "describe" | "field" }>;

/** For a cached plugin the description also has the value of each field, so that one refresh serves them all. */
export type FieldList = (Description["fields"][number] & { answer?: FieldAnswer; error?: string })[];

export type ToPlugin = { name: string; settings: Record<string, unknown> } | { id: number; request: Request };
export type Reply = { id: number; answer?: unknown; error?: string };
export type FromPlugin = Reply | { crash: string };

export interface PluginSetup {
  name: string;
  path: string;
  settings: Record<string, unknown>;
}
