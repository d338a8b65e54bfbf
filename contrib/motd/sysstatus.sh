# shellcheck shell=sh
# Prints the sysstatus banner in interactive login shells, where pam_motd has not printed it.
# scp, rsync and "bash -c" get nothing, since any output would corrupt their streams.
# "sysstatus install" rewrites this file.

case $- in
  *i*)
    if [ -t 1 ] && [ -z "${SYSSTATUS_SHOWN-}${BASH_EXECUTION_STRING-}" ] && [ ! -e "${HOME-}/.hushlogin" ] &&
      [ ! -x /etc/update-motd.d/50-sysstatus ] && [ ! -e /run/motd.d/50-sysstatus.motd ]; then
      export SYSSTATUS_SHOWN=1
      (
        set -- sysstatus # the program
        # The standalone program cannot start in a directory that has been deleted.
        # shellcheck disable=SC3013 # POSIX has had -ef since 2024.
        [ . -ef "${PWD-}" ] || cd / || :
        # Not from PATH, where another user may be able to write to /usr/local.
        for sysstatus_tools in /usr/bin /run/current-system/sw/bin /bin; do
          [ ! -x "$sysstatus_tools/cat" ] || break
        done
        for sysstatus_timeout in /usr/bin/timeout "$sysstatus_tools/timeout"; do
          if [ -x "$sysstatus_timeout" ]; then set -- "$sysstatus_timeout" -s KILL 5 "$@" && break; fi
        done
        if [ -n "${NO_COLOR-}" ] || [ "${TERM-}" = dumb ]; then set -- "$@" --pipe; fi
        "$@" --motd </dev/null | "$sysstatus_tools/cat"
      ) 2>/dev/null || :
    fi
    ;;
esac
