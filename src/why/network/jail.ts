import { readJailConfig, readJails, Stopped } from "../../probes/network/fail2ban.ts";
import type { Explainer } from "../explainer.ts";
import { LOG_LINES, look } from "../steps.ts";

/** fail2ban's own log is left out, since it can quote the names that were tried. */
export const explain: Explainer = async ({ host, subject }, notes) => {
  const running = await look(notes, "the jails that run", () =>
    readJails(host, null).catch((error: unknown) => {
      if (!(error instanceof Stopped)) throw error;
      notes.say("fail2ban itself is not running.");
      notes.next = "systemctl status fail2ban";
      return null;
    }),
  );
  if (running) notes.say(`The jails that run: ${running.map(({ name }) => name).join(", ") || "none"}.`);
  const config = await look(notes, "fail2ban's config", () => readJailConfig(host));
  if (!config) return;
  if (config.errors.length > 0) notes.say("fail2ban finds fault with its config:");
  else if (config.enabled.includes(subject))
    notes.say(
      `The config enables ${subject}${running ? ", so it was stopped, or fail2ban has not been reloaded" : ""}.`,
    );
  else notes.say(`The config does not enable ${subject}.`);
  for (const error of config.errors.slice(0, LOG_LINES)) notes.log(null, error);
};
