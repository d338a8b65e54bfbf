import type { SystemFiles } from "./files.ts";

export interface Account {
  name: string;
  uid: number;
  home: string;
  shell: string;
}

/** The fields of each entry of /etc/passwd or /etc/group, without comments and NIS's lines. */
export function accountRows(files: SystemFiles, path: string): string[][] {
  const lines = files.read(path)?.split("\n") ?? [];
  return lines.filter((line) => /^[^#+\-:][^:]*:[^:]*:\d+:/.test(line)).map((line) => line.split(":"));
}

/** The users in /etc/passwd. The name service is not asked, since a dead LDAP server would hang. */
export function localUsers(files: SystemFiles): Account[] {
  return accountRows(files, "/etc/passwd").flatMap(([name = "", , uid, , , home, shell = ""]) =>
    home ? { name, uid: Number(uid), home: files.locate(home), shell } : [],
  );
}

/** A person's account, or one of its subordinate ids. systemd's dynamic users and `nobody` are the system's. */
export function isOrdinaryUser(uid: number): boolean {
  return uid >= 1000 && (uid < 61184 || uid > 65534);
}
