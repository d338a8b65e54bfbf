import { investigate } from "../../src/why/investigate.ts";
import { validConfig } from "./sections.ts";

/** What the explainer notes of an alert, given whole or by its id. `text` has one line for each of its lines. */
export async function explained(host, alert, config = {}) {
  const whole = { section: "test", severity: "warning", message: "", ...(alert.id ? alert : { id: alert }) };
  const { lines, gaps, rootWouldAdd, next } = await investigate(whole, host, validConfig(config));
  const text = lines.map(({ figure, text }) => (figure ? `${figure}  ${text}` : text));
  return { lines, text, gaps: [...gaps], rootWouldAdd: [...rootWouldAdd], next };
}

/** Only the lines of text, as the tests' own user gets them. */
export const explainedText = async (machine, alert) => (await explained(machine.host(), alert)).text;

/** The same for a user who is not root. */
export const explainedToUser = async (machine, alert) =>
  (await explained(machine.host({ uid: 1000 }), alert)).text;
