#!/usr/bin/env bash
# Installs the committed tree outside the checkout, from a tarball and from a git URL, and tries each install.
# It takes minutes, since better-sqlite3 may be compiled. Arguments choose among "pack" and "git".
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

expect() {
  [[ $2 == "$3" ]] || { echo "$1: expected '$3', got '$2'" >&2; exit 1; }
}

try_install() {
  local prefix=$work/$1
  mkdir "$prefix" && cd "$prefix"
  echo '{ "private": true }' >package.json
  npm install --loglevel=error "$2" >&2
  local PATH=$prefix/node_modules/.bin:$PATH

  expect filter "$(printf 'a 1\nb 2\n' | munger -pe '(field 2)' | xargs)" '1 2'
  expect fork "$(munger -e '(if (forkpipe 0) (print (getline)) (print "child") (exit 0))')" child
  expect sqlite "$(munger -e '(print (sqlite_exec (sqlite_open "t.db") "select 6 * 7 as n"))')" '(("n") ("42"))'
  expect groups "$(munger -e '(print (caddr (matches (regcomp "((a)|b)*") "ab")))')" a
  # Nothing listens on a port that has just been closed, so only the client's helper can have found that out.
  expect http "$(munger -e '(setq port (fd_port (setq fd (fd_listen 0)))) (fd_close fd)
    (http_get `http://127.0.0.1:{port}/`)' 2>&1 | grep -ci refused)" 1
  expect libdir "$(echo abc | "$(munger -e '(print (libdir))')/grep.munger" -c b)" 1
  expect import "$(node --input-type=module -e "import { Interpreter } from 'munger'; console.log(new Interpreter().call('+', 1, 2))")" 3
  expect require "$(node -p "new (require('munger').Interpreter)().evaluate('(upcase \"a\" 1)')")" A
  expect files "$(cd node_modules/munger && ls munger.1 dist/types/index.d.ts dist/cli.cache | wc -l)" 3

  rm node_modules/munger/dist/syscalls.node
  # The message for a missing addon ends with the command that builds it.
  eval "$(munger -e 1 2>&1 | sed -n 's/.*installed: //p' || true)"
  expect rebuilt "$(munger -e '(print 1)')" 1
  echo "$1: works on Node $(node --version)"
}

for kind in ${@:-pack git}; do
  if [[ $kind == pack ]]; then
    try_install pack "$work/$(cd "$root" && npm pack --silent --pack-destination "$work" | tail -1)"
  else
    try_install git "git+file://$root#$(git -C "$root" rev-parse HEAD)"
  fi
done
