export const FONT_NAMES = [
  "Standard",
  "Small",
  "Mini",
  "Big",
  "Slant",
  "Small Slant",
  "Shadow",
  "Block",
  "Banner",
] as const;
