#!/bin/sh
# The command as it is packed: starts the launcher for this processor. An install script, if one runs, puts that in its place.
munger_folder=$(readlink -f -- "$0")
munger_folder=${munger_folder%/*}
case $(uname -m) in
  x86_64) set -- "$munger_folder/munger-x64" "$@" ;;
  aarch64) set -- "$munger_folder/munger-arm64" "$@" ;;
  *) set -- '' "$@" ;;
esac
[ -x "$1" ] && exec "$@"
shift
exec node -- "$munger_folder/munger.js" "$@"
