import { isNetworkType, type Mount } from "../../host/mounts.ts";

/** Where udev would link the device that fstab names; null for a share or the like. */
export function nodeOf(source: string): string | null {
  const [, tag, value = ""] = /^((?:PART)?(?:UUID|LABEL))="?([^"]*)/.exec(source) ?? [];
  if (!tag) return source.startsWith("/dev/") ? source : null;
  const escaped = value.replace(
    /[^\w#+.:=@\x80-\uffff-]/g,
    (sign) => `\\x${sign.charCodeAt(0).toString(16)}`,
  );
  return `/dev/disk/by-${tag.toLowerCase()}/${escaped}`;
}

/** A share's server, as the mount names it and as the kernel reached it. */
export function serverOf({ type, source, superblockOptions }: Mount): { name?: string; address?: string } {
  return {
    name: isNetworkType(type) ? /^(?:\/\/)?([^:/]+)/.exec(source)?.[1] : undefined,
    address: superblockOptions.find((option) => option.startsWith("addr="))?.slice("addr=".length),
  };
}
