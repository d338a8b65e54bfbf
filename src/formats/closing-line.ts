import { cutToFit } from "../render/cut.ts";
import { type Display, ellipsisOf } from "../render/display.ts";
import { styled, type Text, textWidth, toText } from "../render/text.ts";
import type { Report } from "../report/report.ts";
import { markOf } from "../sections/alerts/view.ts";

const LEAST_MESSAGE_WIDTH = 8;

/** The worst alert, how many more, and `command`. In a narrow terminal all else gives way to the command. */
export function closingLine({ alerts }: Report, command: string, display: Display, width: number): Text {
  const [worst, ...others] = alerts;
  if (!worst) return [];
  const mark = markOf(worst);
  const coloured = (text: string) => toText(styled(text, mark.style), display.ascii);
  const more = others.length > 0 ? `, and ${others.length} more` : "";
  const advice = toText(` See: ${command}`);
  const room = width - textWidth(advice) - `${more}.`.length;
  if (room < LEAST_MESSAGE_WIDTH) return [...coloured(mark.text), ...toText(` ${command}`)];
  // A plugin's sentence may bring its own full stop.
  const whole = coloured(`${mark.text} ${worst.message.replace(/\.$/, "")}`);
  const ending = more === "" && textWidth(whole) > room ? "" : `${more}.`;
  return [...cutToFit(whole, room, ellipsisOf(display)), ...coloured(ending), ...advice];
}
