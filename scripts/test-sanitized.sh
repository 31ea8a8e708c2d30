#!/usr/bin/env bash
# Runs the tests that use the addon, with the addon built under AddressSanitizer. Any report fails it.
set -euo pipefail
cd "$(dirname "$0")/.."
node scripts/setup.mjs better-sqlite3 re2
reports=$(mktemp -d)
trap 'rm -rf "$reports"; node scripts/build-native.mjs addon' EXIT

CFLAGS='-g -fsanitize=address -fno-omit-frame-pointer' node scripts/build-native.mjs addon
# curl hangs with the sanitizer preloaded, so the tests find one that goes without.
printf '#!/bin/sh\nexec env -u LD_PRELOAD %s "$@"\n' "$(command -v curl)" >"$reports/curl"
chmod +x "$reports/curl"
PATH=$reports:$PATH
export LD_PRELOAD ASAN_OPTIONS="detect_leaks=0:log_path=$reports/report"
LD_PRELOAD=$("${CC:-cc}" -print-file-name=libasan.so)
status=0
npx vitest run "${@:-test/builtins}" || status=$?
unset LD_PRELOAD
if cat "$reports"/report.* 2>/dev/null; then exit 1; fi
exit $status
