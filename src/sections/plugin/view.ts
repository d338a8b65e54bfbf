import type { SectionContext } from "../../model/source.ts";
import type { Content, Pieces } from "../../probes/services/plugins/protocol.ts";
import { type Block, moreNote, type Panel } from "../../render/blocks.ts";
import { colourStyle } from "../../render/colour.ts";
import type { Display } from "../../render/display.ts";
import { YELLOW } from "../../render/style.ts";
import { type Span, styled } from "../../render/text.ts";
import type { PluginData } from "./collect.ts";
import type { PluginOptions } from "./options.ts";

export function spansOf(pieces: Pieces, display: Display): Span[] {
  return pieces.map(({ text, colour }) => ({ text, style: colourStyle(colour, display.color) }));
}

function blocksOf({ rows, table, lines }: Content, limit: number, display: Display): Block[] {
  const spans = (pieces: Pieces) => spansOf(pieces, display);
  const cells = table?.rows ?? [];
  const hidden = [rows, cells, lines].reduce((sum, { length }) => sum + Math.max(0, length - limit), 0);
  return [
    { kind: "rows", rows: rows.slice(0, limit).map(([key, value]) => ({ key, value: spans(value) })) },
    {
      kind: "table",
      columns: table?.headers.map((header) => ({ header, overflow: "cut" })) ?? [],
      rows: cells.slice(0, limit).map((row) => row.map(spans)),
    },
    { kind: "lines", lines: lines.slice(0, limit).map(spans) },
    ...moreNote(hidden),
  ];
}

function failure(name: string, reason: string): Block {
  return { kind: "lines", lines: [styled(`${name}unavailable: ${reason}`, YELLOW)], hangingIndent: 0 };
}

export function panels(data: PluginData, { options, display }: SectionContext<PluginOptions>): Panel[] {
  const showsErrors = display.showErrors !== false;
  const own = data.sections.map(({ name, title: ownTitle, content, reason }, index) => {
    const title = ((index === 0 ? options.title : null) ?? ownTitle) || null;
    const blocks = content ? blocksOf(content, options.max_rows, display) : [];
    return { title, blocks: reason && showsErrors ? [failure(title ? "" : `${name}: `, reason)] : blocks };
  });
  const unsaid = data.unchecked.filter((reason) => !data.sections.some((part) => part.reason === reason));
  const blocks = showsErrors ? unsaid.map((reason) => failure(`${options.name}'s alerts: `, reason)) : [];
  return [...own, { title: null, blocks }];
}

function contentJson({ rows, table, lines, data }: Content): unknown {
  const plain = (pieces: Pieces) => pieces.map(({ text }) => text).join("");
  return (
    data ?? {
      rows: Object.fromEntries(rows.map(([key, value]) => [key, plain(value)])),
      table: table && { headers: table.headers, rows: table.rows.map((row) => row.map(plain)) },
      lines: lines.map(plain),
    }
  );
}

export function toJson({ sections }: PluginData): object[] {
  return sections.map(({ name, content, reason }) => ({
    name,
    reason,
    data: content && contentJson(content),
  }));
}
