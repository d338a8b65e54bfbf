import { type Checker, type Draft, ImportError, type Note } from "./draft.ts";
import { fromFastfetch } from "./fastfetch/convert.ts";
import { fromRustMotd } from "./rust-motd/convert.ts";
import { readKdl } from "./rust-motd/read-kdl.ts";
import { readToml } from "./rust-motd/read-toml.ts";
import { writeDraft } from "./write.ts";

export type Imported = { config: string; notes: Note[] } | { error: Note };

/** The first thing after the comments tells the formats apart. */
async function convert(text: string, check: Checker): Promise<Draft> {
  const start = text.replace(/^(?:\s+|(?:#|\/\/).*|\/\*[\s\S]*?\*\/)*/, "");
  if (start === "") throw new ImportError("there is nothing in it to import");
  if (start.startsWith("{")) return fromFastfetch(text, check);
  if (start.startsWith("--"))
    throw new ImportError("these are flags; only fastfetch's JSONC config can be imported");
  const isToml = /^(?:\[|[\w."'-]+[ \t]*=)/.test(start);
  return fromRustMotd(isToml ? readToml(text) : readKdl(text), check);
}

/** Whatever `--check` would refuse, such as a width out of range, becomes a note. */
async function dropRefused({ options, parts }: Draft, check: Checker): Promise<void> {
  const problemsOf = (layout: unknown[]) => check({ ...options, layout });
  if ((await problemsOf(parts.flatMap(({ entries }) => entries))).length === 0) return;
  for (const part of parts) {
    const [problem] = await problemsOf(part.entries);
    if (problem === undefined) continue;
    part.notes.push({ line: part.line, message: `${part.name}: left out: ${problem}` });
    part.entries = [];
  }
}

/** Turns the text of a rust-motd or fastfetch config into one of ours. Nothing in it is run. */
export async function importConfig(text: string, check: Checker): Promise<Imported> {
  try {
    const draft = await convert(text, check);
    draft.options = { extends: "default", ...draft.options };
    draft.parts.unshift({ name: "alerts", line: null, entries: ["alerts"], notes: [] });
    await dropRefused(draft, check);
    return { config: writeDraft(draft), notes: [draft, ...draft.parts].flatMap(({ notes }) => notes) };
  } catch (error) {
    if (error instanceof ImportError) return { error: { line: error.line, message: error.message } };
    throw error;
  }
}
