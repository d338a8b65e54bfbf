/** Gives a machine an invented block device, as sysfs and udev show one. `on` makes it a partition of that disk. */
export function addDevice(machine, name, { on = null, udev = {}, files = {} } = {}) {
  const folder = `/sys/devices/block/${on ? `${on}/` : ""}${name}`;
  const number = `8:${Buffer.from(name).join("")}`;
  const own = { dev: number, ...(on && { partition: "1" }), ...files };
  machine.write(Object.fromEntries(Object.entries(own).map(([file, text]) => [`${folder}/${file}`, text])));
  const record = Object.entries(udev).map(([key, value]) => `E:${key}=${value}\n`);
  machine.write({ [`/run/udev/data/b${number}`]: record.join(""), [`/dev/${name}`]: "" });
  for (const link of [
    `/sys/class/block/${name}`,
    `/sys/dev/block/${number}`,
    ...(on ? [] : [`/sys/block/${name}`]),
  ])
    machine.link(link, machine.path(folder));
  return number;
}

/** Adds a disk with a model, a serial number and one partition. Returns the partition's device number. */
export function addDisk(machine, name, udev = {}) {
  addDevice(machine, name, { udev: { ID_MODEL: "Acme_4TB", ID_SERIAL_SHORT: `S-${name}` } });
  return addDevice(machine, `${name}1`, { on: name, udev });
}
