import { describeError } from "../../host/errors.ts";
import type { Host } from "../../host/host.ts";
import type { Wording } from "../../model/finding.ts";
import { isContainer } from "../../probes/machine/guest.ts";
import { isSourceAbsent, pathOfSource, readBootDisks } from "../../probes/storage/boot-disks.ts";
import { type CrypttabEntry, volumesAtBoot } from "../../probes/storage/crypttab.ts";
import type { Outlook, RebootPart } from "../reboot-part.ts";

/** Of Debian's key scripts, decrypt_keyctl only passes on what a person typed. */
const GETS_ITS_OWN_KEY = /^(?:tpm2-device=|keyscript=(?!.*decrypt_keyctl)|try-empty-password)/;
const GOES_ON_WITHOUT = /^(?:nofail|headless(?:=(?:yes|true|1))?)$/;

function hasKey(host: Host, { name, key, options }: CrypttabEntry): boolean {
  if (options.some((each) => GETS_ITS_OWN_KEY.test(each))) return true;
  const file = key ?? `/etc/cryptsetup-keys.d/${name}.key`;
  // A key on another device is written FILE:DEVICE, and one in /run is put there by the boot.
  return /:|^\/run\//.test(file) || host.mayHang(file) || host.files.exists(file);
}

/** A TPM or a Tang server may be enrolled in the volume's header alone. */
async function unlocksByToken(host: Host, { source, options }: CrypttabEntry): Promise<boolean> {
  if (options.some((each) => /^(?:plain|tcrypt|bitlk)$/.test(each))) return false;
  const device = pathOfSource(source) ?? source;
  const header = options.find((each) => each.startsWith("header="))?.slice("header=".length);
  const dump = await host.output("cryptsetup", ["luksDump", "--", header ?? device]);
  if (/^\s+\d+: clevis$/m.test(dump)) return true;
  if (/^\s+\d+: systemd-tpm2$/m.test(dump)) return !/tpm2-pin:\s+true/.test(dump);
  // LUKS1 has no tokens, so clevis keeps its own record.
  if (!/^Version:\s+1$/m.test(dump) || !host.findProgram("clevis")) return false;
  return (await host.run("clevis", ["luks", "list", "-d", device])).stdout.trim() !== "";
}

function withoutKey({ name, key, options }: CrypttabEntry): Wording {
  const goesOn = options.some((each) => GOES_ON_WITHOUT.test(each));
  return {
    message: goesOn
      ? `volume ${name} would stay locked`
      : `the boot would wait for the passphrase of ${name}`,
    detail: key ? "Its key file is missing." : "/etc/crypttab gives it no key.",
  };
}

export const encryptionAtReboot: RebootPart = async (host) => {
  const outlook = { findings: [] as Outlook["findings"], unchecked: [] as string[] };
  const volumes = isContainer(host.files) ? [] : volumesAtBoot(host);
  if (volumes.length === 0) return outlook;
  if (host.uid !== 0) return { ...outlook, needsRoot: ["the keys of encrypted volumes"] };
  const stopsTheBoot = new Set(readBootDisks(host).missing.map(({ source }) => source));
  for (const volume of volumes.filter(({ source }) => !stopsTheBoot.has(source))) {
    const { name, source, options } = volume;
    const warn = (wording: Wording) =>
      outlook.findings.push({ id: `at-reboot:volume:${name}`, severity: "warning", ...wording });
    try {
      if (!isSourceAbsent(host, source)) {
        if (!hasKey(host, volume) && !(await unlocksByToken(host, volume))) warn(withoutKey(volume));
      } else if (!options.includes("nofail") || host.files.exists(`/dev/mapper/${name}`))
        warn({
          message: `volume ${name} would not be unlocked`,
          detail: "/etc/crypttab names a device that is not there.",
          next: "lsblk --fs",
        });
    } catch (error) {
      outlook.unchecked.push(`whether ${name} unlocks by itself (${describeError(error)})`);
    }
  }
  return outlook;
};
