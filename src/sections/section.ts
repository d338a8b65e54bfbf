import type { SectionSchema } from "../config/config.ts";
import type { Option } from "../config/option.ts";
import type { Rules, SectionContext, Source } from "../model/source.ts";
import type { Block, Panel } from "../render/blocks.ts";
import type { SectionFields } from "./field-set.ts";

/** What `view.ts` exports. */
interface View<Options, Data> {
  view?(data: Data, context: SectionContext<Options>): Block[];
  /** In place of `view`, for a section that has several titles. */
  panels?(data: Data, context: SectionContext<Options>): Panel[];
  /** An `optional` section is hidden if this is false. */
  isWorthShowing?(data: Data, context: SectionContext<Options>): boolean;
  /** Whether the banner leaves the section out on a host that has no such thing. The JSON still has it. */
  isSilentIfAbsent?(options: Options): boolean;
  /** Whether templates shape the section, other than through `format`. */
  hasTemplates?(options: Options): boolean;
  /** The JSON's `data`, where that is not the data itself. */
  toJson?(data: Data): unknown;
}

/** A section's entry in `index.ts`. Its files, but for the options, are loaded only when a config uses them. */
export interface Section<Options extends object = object, Data = unknown>
  extends SectionSchema,
    Source<Options, Data> {
  title: string | null;
  options: Option<Options>;
  /** It mostly waits for a child or the bus, so it starts before the sections that work themselves. */
  startsFirst?: boolean;
  /** Its lines do not count towards `max_lines`, which neither shortens it nor others for its sake. */
  isExemptFromMaxLines?: boolean;
  loadView(): Promise<View<Options, Data>>;
  loadAlerts?(): Promise<Rules<Options, Data>>;
  loadFields?(): Promise<{ fields: SectionFields<Options, Data> }>;
}

/** Checks that a section's parts agree on its options and data. */
export function defineSection<Options extends object, Data>(
  section: Section<Options, Data>,
): Section<Options, Data> {
  return section;
}
