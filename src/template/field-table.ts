import type { Content } from "../render/text.ts";
import { textValue, type Value } from "./value.ts";

/** What a field's reader gives. Text may be given bare, and nothing leaves the field unset. */
export type Answer = Value | Content | null | undefined;

/** How every field is declared: its name, its meaning, and how it is read from a subject. */
export type FieldTable<Subject, Context, Result = Answer> = Record<
  string,
  [help: string, read: (subject: Subject, context: Context) => Result]
>;

export function toValue(answer: Answer): Value {
  return answer && typeof answer === "object" && "isSet" in answer ? answer : textValue(answer);
}
