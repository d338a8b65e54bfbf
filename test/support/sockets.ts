/** Invented tables of /proc/net, in which each `[address, port]` waits. An address is IPv4, or "::". */
export function socketTables(protocol, ...sockets) {
  const row = ([address, port], index) => {
    const hex = address === "::" ? "0".repeat(32) : Buffer.from(address.split(".").reverse()).toString("hex");
    const local = `${hex}:${port.toString(16).padStart(4, "0")}`.toUpperCase();
    return `   ${index}: ${local} 00000000:0000 ${protocol === "tcp" ? "0A" : "07"} 0:0 0:0 0 0 0 ${100 + index}\n`;
  };
  const table = (isSix) =>
    `  sl  local_address\n${sockets
      .filter(([address]) => (address === "::") === isSix)
      .map(row)
      .join("")}`;
  return { [`/proc/net/${protocol}`]: table(false), [`/proc/net/${protocol}6`]: table(true) };
}
