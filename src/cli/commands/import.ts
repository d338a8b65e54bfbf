import { decodeText } from "../../config/decode.ts";
import { highlightJsonc } from "../../config/highlight.ts";
import { MAX_CONFIG_BYTES } from "../../config/parse.ts";
import { Problems } from "../../config/problems.ts";
import { resolveConfig } from "../../config/resolve.ts";
import { describeError } from "../../host/errors.ts";
import type { Host } from "../../host/host.ts";
import { readUserFile } from "../../host/user-files.ts";
import type { Checker, Note } from "../../import/draft.ts";
import { SECTIONS } from "../../sections/index.ts";
import { UsageError } from "../arguments.ts";
import { checkTemplates } from "../check-templates.ts";
import type { Session } from "../session.ts";

const READ_TIMEOUT_MS = 10_000;

/** A host keeps the templates' scope of the first config that it sees, so each check opens its own. */
export function checkerOn(openHost: () => Host): Checker {
  return async (given) => {
    const files = [{ path: "", source: JSON.stringify(given), start: 0, isDropIn: false }];
    const problems = new Problems();
    const resolved = resolveConfig(files, SECTIONS, problems);
    await checkTemplates(openHost(), { ...resolved, path: null, files, problems, sections: SECTIONS });
    return problems.all.map(({ message }) => message);
  };
}

export async function run(session: Session): Promise<number> {
  const { args, output } = session;
  const [operand = ""] = args.operands;
  const path = operand === "-" ? "/dev/stdin" : operand;
  const openHost = () => session.openHost(READ_TIMEOUT_MS);
  const bytes = await readUserFile(openHost(), path, MAX_CONFIG_BYTES + 1).catch((error: unknown) => {
    throw new UsageError(`cannot read ${path}: ${describeError(error)}`);
  });
  if (bytes.length > MAX_CONFIG_BYTES) throw new UsageError(`${path} is larger than 1 MiB`);
  const { importConfig } = await import("../../import/import-config.ts");
  const imported = await importConfig(decodeText(bytes), checkerOn(openHost));
  const placed = ({ line, message }: Note) => `${path}${line ? `:${line}` : ""}: ${message}`;
  if ("error" in imported) throw new UsageError(placed(imported.error));
  output.say(...highlightJsonc(imported.config));
  for (const note of imported.notes) output.complain(placed(note));
  return 0;
}
