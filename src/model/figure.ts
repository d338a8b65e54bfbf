export type FigureName =
  | "updates_pending"
  | "security_updates_pending"
  | "package_lists_timestamp_seconds"
  | "certificate_expiry_timestamp_seconds"
  | "filesystem_time_until_full_seconds";

/** A number behind the alerts that monitoring may want to plot, in base units. */
export interface Figure {
  name: FigureName;
  labels: Record<string, string>;
  value: number;
}

/** A figure, or none if its value is unknown. */
export function figure(name: FigureName, value: number | null, labels: Figure["labels"] = {}): Figure[] {
  return value !== null && Number.isFinite(value) ? [{ name, labels, value }] : [];
}

/** A figure from an ISO 8601 time. */
export function timeFigure(name: FigureName, time: string | null, labels?: Figure["labels"]): Figure[] {
  return figure(name, Date.parse(time ?? "") / 1000, labels);
}
