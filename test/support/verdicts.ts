import fc from "fast-check";
import { NOW } from "./machine.ts";

const SYNTAX = [..."\"\\\n\r\t|{}=,#:;'<> \0\x1b\x9b\u202e\u2028\ud800", "\\n", "<b>", "é", "😀", "a"];

/** Text from outside, rich in what means something to one of the formats. */
export const outsideText = fc.oneof(
  fc.string({ unit: fc.constantFrom(...SYNTAX), maxLength: 8 }),
  fc.string({ unit: "binary" }),
  fc.string({ minLength: 150, maxLength: 200 }),
);

const alert = fc.record({
  id: outsideText.map((subject) => `check:${subject}`),
  severity: fc.constantFrom("warning", "critical"),
  message: outsideText,
  detail: fc.option(outsideText),
  until: fc.constant(NOW + 60_000),
});
const few = (item) => fc.array(item, { maxLength: 3 });

export const anyReport = fc
  .record({
    alerts: few(alert).map((alerts) => alerts.toSorted((a, b) => a.severity.localeCompare(b.severity))),
    snoozed: few(alert),
    gaps: few(fc.record({ section: outsideText, reason: outsideText })),
    needsRoot: few(fc.constantFrom("lvm", "oom")),
    figures: few(
      fc.record({
        name: fc.constant("certificate_expiry_timestamp_seconds"),
        labels: fc.record({ path: outsideText, name: outsideText }),
        value: fc.nat(),
      }),
    ),
  })
  .map((parts) => ({ ...parts, severity: parts.alerts[0]?.severity ?? "ok", generatedAt: NOW, results: [] }));

/** The samples of Prometheus's text format. Throws on a line that is neither a sample nor HELP or TYPE. */
export function parseMetrics(text) {
  const label = /(\w+)="((?:[^"\\]|\\["\\])*)"/g;
  const sample = new RegExp(
    `^(?<name>\\w+)(?:\\{(?<labels>(?:${label.source},?)+)\\})? (?<value>[\\d.e+-]+)$`,
  );
  const lines = text.split("\n").slice(0, -1);
  return lines
    .filter((line) => !/^# (?:HELP|TYPE) /.test(line))
    .map((line) => {
      const { name, labels = "", value } = sample.exec(line).groups;
      const pairs = [...labels.matchAll(label)].map(([, key, text]) => [key, text.replace(/\\(.)/g, "$1")]);
      return { name, labels: Object.fromEntries(pairs), value: Number(value) };
    });
}
