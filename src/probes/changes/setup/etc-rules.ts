// Which files in /etc are nobody's edit.

/** Another kind of change tells of these. */
const TOLD_ELSEWHERE = /^\/etc\/(?:passwd|group|g?shadow|sub[ug]id|sudoers|sudoers\.d|crontab|cron\.d)$/;

/** Backups, drafts and locks of editors and package managers, compiled tables, and version control's own files. */
const BY_PRODUCT =
  /(?:[~+-]|\.(?:bak|old|orig|O|tmp|lock|pid|sw[a-p]|cache|c?db|lmdb|pyc|(?:dpkg|ucf)-\w+|rpm(?:new|save|orig)|pac(?:new|save)|apk-new)|\/(?:\.git|\.?#[^/]*|__pycache__))$|^\/etc\/\.[^/]*$/;

/** State that programs keep in /etc, with nothing in the files to say so. */
const STATE =
  /^\/etc\/(?:adjtime|mtab|blkid\.tab|rc.\.d|ssl\/certs\/(?:ca-certificates\.crt|java|[\da-f]{8}\.\d+)|lvm\/(?:archive|backup|cache|devices)|letsencrypt\/(?:archive|live|csr|keys)|cups\/subscriptions\.conf|security\/opasswd|apparmor\.d\/cache|selinux\/[^/]+\/(?:active|policy))$/;

/** For a file or a whole directory. */
export function isPassedOver(path: string): boolean {
  return TOLD_ELSEWHERE.test(path) || BY_PRODUCT.test(path) || STATE.test(path);
}

/** Such links enable, mask and alias units. */
export function isUnitLink(path: string): boolean {
  return /^\/etc\/systemd\/(?:system|user)\//.test(path);
}

/** Another kind of change tells when such a file comes or goes, but not when it is edited. */
export function isOwnUnit(path: string): boolean {
  return /^\/etc\/systemd\/system\/[^/]+\.(?:service|timer)$/.test(path);
}

/** Whether a file's opening comment says that a program writes it and will write it again. */
export function saysGenerated(path: string, content: Buffer): boolean {
  const [header = ""] = /^(?:[ \t]*(?:(?:[#;]|\/\/).*)?\n)+/.exec(content.toString("latin1", 0, 1024)) ?? [];
  // What configuration management writes is an admin's edit.
  if (!/generated|written by|managed by/i.test(header) || /ansible|puppet|salt|chef/i.test(header))
    return false;
  return path === "/etc/resolv.conf" || /do not (?:edit|modify)|will be (?:overwritten|lost)/i.test(header);
}
