export const RPM_DATABASE = ["/var/lib/rpm", "/usr/lib/sysimage/rpm"].flatMap((directory) =>
  ["rpmdb.sqlite", "Packages", "Packages.db"].map((name) => `${directory}/${name}`),
);

export const APK_DATABASE = "/lib/apk/db/installed";
