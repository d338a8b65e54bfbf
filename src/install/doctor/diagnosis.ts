import { activeLines } from "../active-lines.ts";

export interface Diagnosis {
  /** A problem means that the banner is missing or the config is broken. */
  level: "ok" | "warning" | "problem";
  text: string;
  fix?: string;
}

export const ok = (text: string): Diagnosis => ({ level: "ok", text });
export const warning = (text: string, fix: string): Diagnosis => ({ level: "warning", text, fix });
export const problem = (text: string, fix: string): Diagnosis => ({ level: "problem", text, fix });

export function callsSysstatus(script: string | null): boolean {
  return activeLines(script).some(
    (line) =>
      /(?:^|[\s/'"])sysstatus(?:\.cjs)?(?:$|[\s'";&|])/.test(line) && !/\bcompletions\b|^alias /.test(line),
  );
}
