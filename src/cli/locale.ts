import type { Environment } from "../host/private-directory.ts";

/** Whether a locale is set, and is not UTF-8. */
export function lacksUnicode({ LC_ALL, LC_CTYPE, LANG, SYSSTATUS_LOGIN_UID }: Environment): boolean {
  // The hook's banner is for other people's terminals, whatever locale systemd gave its timer.
  if (SYSSTATUS_LOGIN_UID !== undefined) return false;
  const locale = LC_ALL || LC_CTYPE || LANG;
  return locale ? !/utf-?8/i.test(locale) : false;
}
