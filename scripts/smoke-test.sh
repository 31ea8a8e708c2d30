#!/usr/bin/env bash
# Tries the built command on other versions of Node, which it takes from npm: scripts/smoke-test.sh 20 22 24 26
# Each gets this build's code cache, as after an upgrade. SQLite is compiled for each major version, in a minute or so.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export XDG_CACHE_HOME=$work
node_package=node-linux-$(node -p process.arch)

expect() {
  [[ $2 == "$3" ]] || { echo "Node $(node --version), $1: expected '$3', got '$2'" >&2; exit 1; }
}

munger() { timeout -s KILL 60 dist/munger --no-init "$@"; }

GARBAGE='(defun litter () (setq kept ()) (for (i 1 500000) (setq kept (cons (stringify i) kept))) (length kept))'

try_version() {
  mkdir -p "$work/$1" && cd "$work/$1"
  echo '{ "private": true }' >package.json
  npm install --silent --no-bin-links --no-audit "node@npm:$node_package@$1"
  cp -r "$root/dist" .
  for package in better-sqlite3 bindings file-uri-to-path iconv-lite safer-buffer; do
    cp -r "$root/node_modules/$package" node_modules/
  done
  local gyp=$root/node_modules/.bin/node-gyp
  local usual_node=$(command -v node)
  local PATH=$PWD/node_modules/node/bin:$PATH

  if (( ${1%%.*} < 20 )); then
    echo a >text
    expect 'a refusal' "$(munger -ipe '(concat line "!")' text 2>&1 | grep -o 'needs Node 20') $(cat text)" 'needs Node 20 a'
    echo "is refused on Node $(node --version)"
    return
  fi
  expect 'an argument' "$(munger -e '(print (arguments))' a --experimental-config-file=x)" '("a" "--experimental-config-file=x")'
  expect filter "$(printf 'a 1\nb 2\n' | munger -pe '(field 2)' | xargs)" '1 2'
  expect groups "$(munger -e '(print (caddr (matches (regcomp "((a*)|b)*") "ab")))')" a
  expect 'fork after garbage collection' \
    "$(munger -b "$GARBAGE" -e '(litter) (if (forkpipe 0) (print (getline)) (print (litter)) (exit 0))')" 500000
  expect SIGQUIT "$(ulimit -c 0; munger -e '(defun spin () (kill (getpid) "QUIT") (while 1 0)) (spin)' 2>&1 | grep -o 'in spin')" 'in spin'
  seq 1000000 >numbers
  gzip -k numbers && munger -ipe '(concat line "!")' numbers.gz
  expect gzip "$(gzip -dc numbers.gz | tail -1)" '1000000!'
  expect 'gzip that is cut short' "$(head -c 999 numbers.gz | munger -ne 1 2>&1 | grep -o 'cut short')" 'cut short'
  expect -j "$(munger -j 2 -b "$GARBAGE (litter)" -pe '(repr (list line))' numbers | tail -1)" '("1000000")'

  if ! node -e "new (require('better-sqlite3'))().close()" 2>/dev/null; then
    expect 'advice' "$(munger -e '(sqlite_open "t.db")' 2>&1 | grep -o 'npm run install')" 'npm run install'
    env -u npm_config_nodedir JOBS=max "$usual_node" "$gyp" rebuild --release --directory=node_modules/better-sqlite3 \
      --nodedir="$PWD/node_modules/node" >build.log 2>&1 || { tail -40 build.log >&2; exit 1; }
  fi
  expect SQLite "$(munger -e '(print (sqlite_exec (sqlite_open "t.db") "create table t(n); select 6 * 7 n"))')" '(("n") ("42"))'

  mkfifo ready
  timeout 60 dist/munger --no-init -b "$GARBAGE (litter)" -e '(setq db (sqlite_open "t.db"))
    (http_serve 0
      (lambda (request) (car (cadr (sqlite_exec db (stringify "insert into t values (" (litter) ") returning n")))))
      (list (list "workers" 2) (list "ready" println)))' >ready &
  read -r port <ready
  local answer=$(node -e "fetch('http://127.0.0.1:$port/').then((answer) => answer.text()).then(console.log)")
  kill $!
  wait $! || true
  expect 'an HTTP worker' "$answer" 500000
  echo "works on Node $(node --version)"
}

for version in "$@"; do (try_version "$version"); done
