import { byteLevels, inodeLevels, isTooFull, lacksRoomForKernel } from "../../checks/storage/disk-space.ts";
import { mountTable } from "../../checks/storage/own-mounts.ts";
import type { SectionContext } from "../../model/source.ts";
import type { Filesystem } from "../../probes/storage/filesystems/filesystem.ts";
import { type Block, type Column, moreNote, type TableBlock, worstItems } from "../../render/blocks.ts";
import type { Display } from "../../render/display.ts";
import { barText, percentShows, percentText, ratioStyle } from "../../render/gauge.ts";
import { levelSeverity } from "../../render/levels.ts";
import { DIM, RED, YELLOW } from "../../render/style.ts";
import { type Content, joined, styled } from "../../render/text.ts";
import { formatPercent, formatSize } from "../../render/units.ts";
import type { StorageOptions } from "./options.ts";

type Context = SectionContext<StorageOptions>;

const LEAST_BAR_WIDTH = 10;

export function badness(filesystem: Filesystem): number {
  if (filesystem.responding === false || filesystem.gone_read_only) return 3;
  if (filesystem.reason !== null) return 0.8;
  return filesystem.can_fill ? Math.max(filesystem.used_ratio ?? 0, filesystem.inodes_used_ratio ?? 0) : 0;
}

export function remarks(filesystem: Filesystem, { options, display }: Context): Content {
  const levels = inodeLevels(filesystem, mountTable(filesystem.mount, options));
  const inodes = filesystem.inodes_used_ratio ?? 0;
  const parts: Content[] = [];
  if (inodes > (filesystem.used_ratio ?? 0) && levelSeverity(levels, inodes) !== "ok") {
    const text = `inodes ${formatPercent(inodes, display, { roundUp: true })}`;
    parts.push(styled(text, ratioStyle(inodes, levels, display)));
  }
  if (lacksRoomForKernel(filesystem)) parts.push("no room for a kernel");
  if (filesystem.read_only) parts.push(styled("read-only", filesystem.gone_read_only ? RED : DIM));
  return joined(parts, ", ");
}

function row(filesystem: Filesystem, context: Context): TableBlock["rows"][number] {
  const { options, display } = context;
  const { mount, disk_type, fs_type, used_ratio, reason } = filesystem;
  const identity = [filesystem.display_name ?? mount, disk_type ?? "-", fs_type ?? "-"];
  if (reason !== null) return [...identity, styled(reason, filesystem.responding === false ? RED : YELLOW)];
  const levels = byteLevels(filesystem, mountTable(filesystem.mount, options));
  const size = (bytes: number | null) => (bytes === null ? "-" : formatSize(bytes, display));
  const percent = used_ratio === null ? "-" : percentText(used_ratio, levels, display, { roundUp: true });
  const showsSizes = !percentShows("hide-others", display);
  return [
    ...identity,
    showsSizes ? size(filesystem.used_bytes) : "",
    showsSizes ? size(filesystem.total_bytes) : "",
    showsSizes ? size(filesystem.available_bytes) : "",
    percentShows("num", display) ? percent : "",
    (width) =>
      used_ratio !== null && percentShows("bar", display) ? barText(used_ratio, levels, display, width) : "",
    remarks(filesystem, context),
  ];
}

function columns(display: Display): Column[] {
  const showsSizes = !percentShows("hide-others", display);
  const showsNumber = percentShows("num", display);
  const elastic = { preferred: display.bar.width, least: Math.min(LEAST_BAR_WIDTH, display.bar.width) };
  return [
    { header: "Mount", overflow: "cut-middle" },
    { header: "Type", dropOrder: 1 },
    { header: "Filesystem", overflow: "cut", dropOrder: 2 },
    { header: showsSizes ? "Used" : "", align: "right" },
    { header: showsSizes ? "Total" : "", align: "right", dropOrder: 4 },
    { header: showsSizes ? "Free" : "", align: "right", isSpare: true },
    { header: showsNumber ? "Use" : "", align: "right" },
    {
      header: showsNumber ? "" : "Use",
      gap: showsNumber ? 1 : 2,
      elastic,
      dropOrder: showsNumber ? 3 : undefined,
    },
    { header: "", gap: 1 },
  ];
}

export function view(filesystems: Filesystem[], context: Context): Block[] {
  const { options, display } = context;
  // Under a table of its own, a mount can be in trouble while it is emptier than the rest.
  const rank = (each: Filesystem) => badness(each) + Number(isTooFull(each, mountTable(each.mount, options)));
  const { shown, hidden } = worstItems(filesystems, options.max_rows, rank);
  const rows = shown.map((filesystem) => row(filesystem, context));
  return [{ kind: "table", columns: columns(display), rows }, ...moreNote(hidden)];
}
