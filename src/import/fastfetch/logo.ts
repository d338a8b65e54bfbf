import { LOGO_NAMES } from "../../render/art/logos.ts";
import type { Entry } from "../draft.ts";
import { isTable, Settings } from "../settings.ts";

function picture(type: string, source: string, logo: Settings): object {
  if (["file", "file-raw"].includes(type) || (type === "auto" && /\.(?:txt|ans|ascii)$/.test(source))) {
    if (source.startsWith("/")) {
      if (type !== "file-raw") logo.note("colour marks such as $1 in the file are printed as they are");
      return { file: source };
    }
  } else if (["auto", "builtin", "small"].includes(type)) {
    const name = source.toLowerCase().replace(/_?small$/, "") || "auto";
    if (name === "auto" || LOGO_NAMES.some((known) => known === name)) return { logo: name };
  }
  logo.note(
    `the distribution's logo stands in for ${source.includes("\n") ? "this one" : `"${source}"`}; "file" takes the full path of a text file`,
  );
  return { logo: "auto" };
}

/** fastfetch shows the distribution's logo unless it is told otherwise. */
export function logoEntries(given: unknown, line: number | null, notes: Settings["notes"]): Entry[] {
  const logo = new Settings("logo", line, Object.entries(isTable(given) ? given : { source: given }), notes);
  const [type, source] = [logo.text("type")?.toLowerCase() ?? "auto", logo.text("source") ?? ""];
  if (given === null || type === "none" || source === "none") return [];
  const place = logo.choice("position", ["left", "top", "right"]);
  if (place === "right") logo.note("it stands on the left");
  const entry = {
    section: "banner",
    ...picture(type, source, logo),
    position: place === "top" ? "above" : "beside",
  };
  logo.finish();
  return [entry];
}
