import { object } from "./object-option.ts";
import { nullable, refined, text, type ValueOf } from "./option.ts";
import { duration } from "./quantity-option.ts";

const fields = object(
  'What "sysstatus sample" runs when an alert appears, grows more severe or clears.',
  {
    run: text("A command for /bin/sh, which gets the change on standard input."),
    timeout_seconds: duration("How long the command may take.", 30, { minimum: 1, maximum: 90 }),
  },
  { main: "run", aliases: { command: "run" } },
);

export type NotifyOptions = ValueOf<typeof fields>;

export const notifyOption = nullable(
  refined(fields, (value, node, problems) => {
    if (!value.run?.trim())
      problems.add("error", { ...node, length: 1 }, 'notify needs a command: write {"run": "COMMAND"}');
    return value;
  }),
);
