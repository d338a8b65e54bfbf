import { Collection } from "../../src/report/collection.ts";
import { judge } from "../../src/report/verdict.ts";
import { NOW } from "./machine.ts";
import { validConfig } from "./sections.ts";

const stored = (data) => JSON.parse(JSON.stringify(data));

/** Makes one sampled check on a machine, sample after sample. `settings` are those of its Host. */
export function sampler(machine, code, { config = {}, ...settings } = {}) {
  let now = NOW;
  let previous = null;
  const open = () => {
    const host = machine.host({ now: () => now, ...settings });
    return new Collection(host, { ...validConfig(config), waitsFor: "sample" });
  };
  const verdictOn = async (data, context) => {
    const reading = { section: code.section, status: "ok", data, options: { setting: true }, rules: code };
    const { alerts, gaps, figures } = await judge([reading], context);
    const messages = alerts.map(({ severity, message }) => `${severity}: ${message}`);
    return { data, alerts, messages, unknowns: gaps.map(({ reason }) => reason), figures };
  };
  return {
    async sample({ minutesLater = previous ? 15 : 0 } = {}) {
      now += minutesLater * 60_000;
      const context = open();
      previous = { time: now, data: stored(await code.collect(context.host, previous, context)) };
      return verdictOn(stored(previous.data), context);
    },
    /** What a login makes of the last sample. */
    async login() {
      const context = open();
      const data = stored(previous.data);
      return verdictOn(code.confirm ? await code.confirm(context.host, data) : data, context);
    },
  };
}
