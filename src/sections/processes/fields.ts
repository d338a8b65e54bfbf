import { numberValue, quantityValue, textValue } from "../../template/value.ts";
import { defineFields } from "../field-set.ts";
import type { Processes, TopConsumer } from "./collect.ts";
import type { ProcessesOptions } from "./options.ts";
import { cpuText, memoryText } from "./view.ts";

export const fields = defineFields<ProcessesOptions, Processes, TopConsumer>({
  items: ({ top }) => top,
  namesOf: ({ name }) => [name],
  fields: {
    name: ["The process or unit; by default the largest", ({ name }) => name],
    memory: [
      "Its memory",
      (each, context) => quantityValue(each.memory_bytes, () => memoryText(each, context)),
    ],
    cpu: [
      "Its percentage of one core",
      (each, context) => quantityValue(each.cpu_cores && each.cpu_cores * 100, () => cpuText(each, context)),
    ],
    pid: ["Its process id", ({ pid }) => textValue(pid?.toString(), pid)],
    user: ["Its user", ({ user }) => user],
  },
  totals: {
    total: ["The number of processes", ({ count }) => numberValue(count)],
    zombies: ["The number of zombies", ({ zombies }) => numberValue(zombies)],
  },
});
