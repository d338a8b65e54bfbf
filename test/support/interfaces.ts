/** The files that sysfs has for an invented network interface. */
export const interfaceFiles = (name, state, flags) => ({
  [`/sys/class/net/${name}/operstate`]: state,
  [`/sys/class/net/${name}/flags`]: flags,
});
