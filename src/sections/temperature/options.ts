import { autoLevelFields, LEVEL_KEYS } from "../../config/level-option.ts";
import { CELSIUS } from "../../config/measures.ts";
import { named, settingsWithTable, showOthers } from "../../config/named-option.ts";
import { object } from "../../config/object-option.ts";
import { flag, list, rare, text, type ValueOf } from "../../config/option.ts";
import { maxRows, SHARED_OPTIONS } from "../section-options.ts";

const levels = autoLevelFields(CELSIUS, "Green", []);

export const temperatureOptions = object(
  "Every temperature sensor. Its levels are in degrees Celsius.",
  {
    ...levels,
    sensors: rare(
      named(
        'Single sensors, by label, sensor name or chip, such as {"nvme0": "System disk"}.',
        settingsWithTable({}, object("", levels)),
      ),
    ),
    show_others: showOthers("sensors", true),
    exclude: list(
      'Sensors to skip, by label, sensor name or chip; * matches anything, as in "AUXTIN*".',
      text(""),
    ),
    all_cores: flag("Gives each CPU core a row, where more than four would be summarised.", false),
    wake_devices: flag("Also reads hard disks and suspended devices, which can wake them.", false),
    max_rows: maxRows(12),
    ...SHARED_OPTIONS,
  },
  { positional: LEVEL_KEYS },
);

export type TemperatureOptions = ValueOf<typeof temperatureOptions>;
