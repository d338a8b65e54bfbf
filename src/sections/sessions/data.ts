export interface Session {
  id: string;
  user: string;
  tty: string | null;
  from: string | null;
  /** The PAM service, such as `sshd`. */
  service: string | null;
  start: string | null;
}

export interface Sessions {
  open: Session[] | null;
  /** Why `open` is unknown. */
  open_reason: string | null;
  failed_logins: number | null;
  failed_logins_reason: string | null;
}
