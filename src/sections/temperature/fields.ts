import type { Reading } from "../../probes/machine/sensors/find.ts";
import { temperatureText } from "../../render/gauge.ts";
import { numberValue, quantityValue } from "../../template/value.ts";
import { defineFields } from "../field-set.ts";
import { levelsOf } from "./alerts.ts";
import type { TemperatureOptions } from "./options.ts";

export const fields = defineFields<TemperatureOptions, Reading[], Reading>({
  items: (readings) => readings,
  namesOf: ({ label, sensor, chip, display_name }) => [label, sensor, chip, display_name ?? null],
  badness: ({ celsius }) => celsius ?? 0,
  fields: {
    label: ["The sensor's label", ({ label }) => label],
    temperature: [
      "Its reading, with unit and colour",
      (reading, { options, display }) =>
        quantityValue(reading.celsius, (known) =>
          temperatureText(known, levelsOf(reading, options), display),
        ),
    ],
    celsius: ["Its reading as a number", ({ celsius }) => numberValue(celsius)],
    chip: ["The driver's name", ({ chip }) => chip],
    sensor: ["The driver's name for the sensor", ({ sensor }) => sensor],
  },
  laterFields: {
    "display-name": [
      "Its display name, or else its label",
      ({ display_name, label }) => display_name ?? label,
    ],
  },
});
