# shellcheck shell=sh
# Prints the sysstatus banner in interactive login shells, on systems without /etc/update-motd.d.
# scp, rsync and "bash -c" get nothing, since any output would corrupt their streams.
# "sysstatus install" rewrites this file.

case $- in
  *i*)
    if [ -t 1 ] && [ -z "${SYSSTATUS_SHOWN-}${BASH_EXECUTION_STRING-}" ] && [ ! -e "${HOME-}/.hushlogin" ] &&
      [ ! -x /etc/update-motd.d/50-sysstatus ]; then
      export SYSSTATUS_SHOWN=1
      (
        set -- sysstatus # the program
        if command -v timeout >/dev/null; then set -- timeout -s KILL 5 "$@"; fi
        if [ -n "${NO_COLOR-}" ] || [ "${TERM-}" = dumb ]; then set -- "$@" --pipe; fi
        "$@" --motd </dev/null | cat
      ) 2>/dev/null || :
    fi
    ;;
esac
