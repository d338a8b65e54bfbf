import { withKernelLog } from "./kernel-log.ts";

/** A host whose invented fail2ban runs the jail sshd. `dump` is the shell code that answers any other question. */
export const hostWithFail2ban = (dump) =>
  withKernelLog([])
    .program(
      "fail2ban-client",
      `case "$*" in
        status) echo "Jail list: sshd";;
        "status sshd") printf 'File list:\\t/var/log/auth.log\\nBanned IP list:\\t192.0.2.7 192.0.2.8 2001:db8::1\\n';;
        *) ${dump};;
      esac`,
    )
    .host();
