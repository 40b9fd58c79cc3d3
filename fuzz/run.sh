#!/usr/bin/env bash
# usage: fuzz/run.sh cell|file|notes|wire [LIBFUZZER OPTIONS]
# Seeds the target's corpus from the project's own tests, then fuzzes it.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
target=${1:?name a target: cell, file, notes or wire}
corpus=fuzz/corpus/$target
mkdir -p "$corpus"

case $target in
  cell)
    awk -v to="$corpus" '/^```/ { inside = !inside; if (inside) { close(file); file = to "/example-" ++n }; next }
      inside { print > file }' docs/reference.md
    awk -v to="$corpus" 'FNR == 1 || /^\/\/ ---$/ { close(file); file = to "/snapshot-" ++n } { print > file }' \
      kernel/tests/cells/*/*.dh
    ;;
  file)
    cargo build --quiet
    n=0
    for value in 'dfa { start p; accept q; p -> q : a }' 'nfa { start p; accept q; p -> q : a, ε }' '/(a+b)*ε/' \
      'mealy { start p; p -> p : a / b }' 'moore { start p; output p = 0; p -> p : a }' 'grammar { S -> aSb | ε }' \
      'pda { start p; stack Z; accept q; p -> q : a, Z / aZ }' 'tm { start p; accept q; p -> q : a / b, R }'; do
      n=$((n + 1))
      for kind in jff csv json dot tex; do
        # Not every value has every form.
        echo "save($value, \"$corpus/$n.$kind\");" | target/debug/deltahat run - 2>/dev/null || true
      done
    done
    awk -v to="$corpus" '/^```/ { inside = !inside; if (inside) { close(file); file = to "/tool-" ++n }; next }
      inside { print > file }' docs/other-tools.md
    python3 fuzz/seed_workbook.py "$corpus/table.xlsx"
    ;;
  notes) python3 fuzz/seed_notes.py "$corpus" notebooks/*.ipynb ;;
  wire) printf 'id\0<IDS|MSG>\0\0{"msg_id":"1","msg_type":"execute_request"}\0{}\0{}\0{"code":"1"}' >"$corpus/request" ;;
esac
exec cargo fuzz run --sanitizer none --codegen-units 16 "$target" "$corpus" -- -max_len=2000 -timeout=10 "${@:2}"
