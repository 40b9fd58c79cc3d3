#!/usr/bin/env bash
# Builds deltahat and its peers, runs them on the same work and prints Markdown tables.
# Arguments choose among the reports in main.py. On Debian it first needs:
#   apt-get install libfst-tools graphviz libgraphviz-dev python3-venv time
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

if ! command -v fstminimize >/dev/null; then
  echo "OpenFst is missing; the top of this script lists the packages to install." >&2
  exit 1
fi
export CARGO_TARGET_DIR=$PWD/target
cargo build --release --locked --quiet
cargo build --release --locked --quiet --manifest-path bench/Cargo.toml
if ! cmp -s bench/requirements.txt target/peers/requirements.txt; then
  python3 -m venv --clear target/peers
  target/peers/bin/pip install --quiet --disable-pip-version-check -r bench/requirements.txt
  cp bench/requirements.txt target/peers/
fi
PATH=$PWD/target/release:$PWD/target/peers/bin:$PATH exec python bench/main.py "$@"
