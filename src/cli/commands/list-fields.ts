import { STDOUT } from "../../host/terminal.ts";
import type { TableBlock } from "../../render/blocks.ts";
import { cutToFit } from "../../render/cut.ts";
import { ellipsisOf } from "../../render/display.ts";
import { CYAN, DIM } from "../../render/style.ts";
import { drawTable } from "../../render/table.ts";
import { plainText, styled, toText } from "../../render/text.ts";
import { Collection } from "../../report/collection.ts";
import { presentValue } from "../../template/operators.ts";
import type { Session } from "../session.ts";
import { prepare } from "../settings.ts";

/** Reading every field at once takes longer than any banner. */
const LISTING_TIMEOUT_MS = 5000;
const VALUE_WIDTH = 36;

export async function run(session: Session): Promise<number> {
  const prepared = await prepare(session);
  if (!prepared) return 2;
  const { host, config } = prepared;
  const { display } = config;
  host.resetDeadline(
    session.args.has("timeout") ? config.timeout_ms : Math.max(config.timeout_ms, LISTING_TIMEOUT_MS),
  );
  const world = await new Collection(host, config).templates();
  const listed = await Promise.all(
    (await world.allFields()).map(async (field) => {
      const value = await world.read(field, null);
      return { ...field, isSet: value.lines?.length !== 0, lines: presentValue(value, null, null, display) };
    }),
  );

  if (session.output.format === "json") {
    const entries = listed.map(({ name, help, isSet, lines }) => ({
      name,
      meaning: help,
      value: isSet ? lines.map(plainText).join("\n") : null,
    }));
    session.output.json(entries);
    return 0;
  }
  const table: TableBlock = {
    kind: "table",
    columns: [{ header: "Field" }, { header: "Value" }, { header: "Meaning" }],
    rows: listed.map(({ name, selects, help, isSet, lines }) => [
      [styled(name, CYAN), selects ? styled(` @${selects}`, DIM) : ""],
      isSet ? cutToFit(toText(lines[0] ?? ""), VALUE_WIDTH, ellipsisOf(display)) : styled("unset", DIM),
      help,
    ]),
  };
  session.output.lines(STDOUT, drawTable(table, display, Infinity), display);
  return 0;
}
