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

export const LOGO_NAMES = [
  "debian",
  "ubuntu",
  "raspbian",
  "fedora",
  "rhel",
  "rocky",
  "alma",
  "suse",
  "arch",
  "alpine",
  "linux",
] as const;
