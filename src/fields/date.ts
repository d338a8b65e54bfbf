import { strftime } from "../render/strftime.ts";
import { formatClock, formatDate, formatDateTime } from "../render/time.ts";
import { fieldsFrom, type Query } from "./field.ts";

/** A selector is a format of the field's own. */
function nowAs(usual: (date: Date, query: Query) => string) {
  return (now: number, query: Query) =>
    query.selector === null ? usual(new Date(now), query) : strftime(query.selector, now);
}

export const DATE_FIELDS = fieldsFrom(
  ({ host }) => host.now(),
  {
    date: ["Today's date", nowAs((date) => formatDate(date).trim())],
    time: ["The time of day", nowAs(formatClock)],
    datetime: [
      "The date and time, in display.timeFormat",
      nowAs((date, { display }) => formatDateTime(date, date.getTime(), display)),
    ],
  },
  "FORMAT",
);
