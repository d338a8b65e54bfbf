/** `/mnt/my-disk`, of `mnt-my\x2ddisk.mount`. */
export function mountPointOf(unit: string): string {
  const escaped = unit.replace(/\.mount$/, "").replaceAll("-", "/");
  const bytes = escaped.replace(/\\x([\da-f]{2})/g, (_, hex) =>
    String.fromCharCode(Number.parseInt(hex, 16)),
  );
  return bytes === "/" ? "/" : `/${Buffer.from(bytes, "latin1")}`;
}
