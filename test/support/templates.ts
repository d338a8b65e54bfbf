import { paint } from "../../src/render/ansi.ts";
import { Collection } from "../../src/report/collection.ts";
import { textValue } from "../../src/template/value.ts";
import { HEALTHY, Machine } from "./machine.ts";
import { validConfig } from "./sections.ts";

/** Evaluates a template on a made-up machine. `own` are its arguments; a hidden line comes back as null. */
export async function render(template, { own = {}, colour = false, config = {}, machine, host } = {}) {
  const world = await new Collection(
    host ?? (machine ?? new Machine(HEALTHY)).host(),
    validConfig(config),
  ).templates();
  const values = Object.entries(own).map(([name, value]) => [
    name,
    () => (typeof value === "string" ? textValue(value) : value),
  ]);
  const lines = await world.evaluate(template, values);
  // The bar keeps trailing spaces, which the renderer would trim.
  const painted = lines.map((line) => paint([...line, { text: "|", style: "" }], colour).slice(0, -1));
  return lines.length === 0 ? null : painted.join("\n");
}
