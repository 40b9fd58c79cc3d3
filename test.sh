#!/usr/bin/env bash
# Installs what the tests need, then runs the linters and every test.
# `./test.sh lint`, `lab`, `rust` or `python [PYTEST ARGUMENTS]` runs one part.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")"

# Every crate, and every build that a test starts, shares one directory of compiled dependencies.
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$PWD/target}
export CARGO_INCREMENTAL=${CARGO_INCREMENTAL:-0}
requirements=kernel/tests/python/requirements.txt

step() {
  printf '\n== %s (at %d s)\n' "$1" "$SECONDS"
}

install_system_packages() {
  local packages=(shellcheck poppler-utils fonts-dejavu-core fonts-liberation lmodern python3-venv
    texlive-latex-base texlive-latex-recommended texlive-pictures)
  local missing=() as_root=() package
  if ! command -v apt-get >/dev/null; then
    echo "There is no apt here: the tests need Chromium or Chrome, Node.js, shellcheck, poppler and TeX Live."
    return
  fi
  command -v npm >/dev/null || packages+=(nodejs npm)
  command -v chromium chromium-browser google-chrome >/dev/null || packages+=(chromium)
  # Rust cells infer types from the standard library's source, which Debian has if rustup does not.
  if [ ! -d "$(rustc --print sysroot)/lib/rustlib/src/rust/library" ] && grep -qx ID=debian /etc/os-release; then
    if grep -qx VERSION_CODENAME=bookworm /etc/os-release; then packages+=(rust-web-src); else packages+=(rust-src); fi
  fi
  for package in "${packages[@]}"; do
    [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  if [ "$(id -u)" != 0 ]; then
    if ! command -v sudo >/dev/null; then
      echo "Some tests will fail until an administrator installs: ${missing[*]}"
      return
    fi
    as_root=(sudo)
  fi
  step "Installing ${missing[*]}"
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "${missing[@]}" >/dev/null
}

install_python_tools() {
  if ! cmp -s "$requirements" .venv/requirements.txt; then
    step "Installing the Python tools in .venv"
    python3 -m venv --clear .venv
    .venv/bin/python -m pip install --quiet --disable-pip-version-check -r "$requirements"
    cp "$requirements" .venv/requirements.txt
  fi
  PATH=$PWD/.venv/bin:$PATH
}

# Runs a command on the project's files that match the patterns after `--`, if there are any.
on_files() {
  local command=() files=() file
  while [ "$1" != -- ]; do command+=("$1") && shift; done
  while IFS= read -r file; do files+=("$file"); done < <(git ls-files --cached --others --exclude-standard "$@")
  [ ${#files[@]} = 0 ] || "${command[@]}" "${files[@]}"
}

lint() {
  local manifest
  step "shellcheck, ruff and mypy"
  on_files shellcheck -- '*.sh' .ci/run
  ruff check .
  ruff format --check .
  on_files mypy -- '*.py' ':!*/test_*.py'
  for manifest in Cargo.toml kernel/rust-cells/Cargo.toml fuzz/Cargo.toml bench/Cargo.toml; do
    [ -f "$manifest" ] || continue
    step "rustfmt and clippy: $manifest"
    cargo fmt --manifest-path "$manifest" --all --check
    cargo clippy --manifest-path "$manifest" --quiet --locked --workspace --all-targets --all-features -- -D warnings
  done
}

lab() {
  if ! cmp -s kernel/lab/package-lock.json kernel/lab/node_modules/.installed-lock; then
    step "Installing the front end's tools in kernel/lab/node_modules"
    npm --prefix kernel/lab ci --silent
    cp kernel/lab/package-lock.json kernel/lab/node_modules/.installed-lock
  fi
  step "ESLint and Prettier; tsc, and whether the shipped front end is current"
  npm --prefix kernel/lab run --silent lint
  npm --prefix kernel/lab run --silent check
}

rust() {
  step "cargo test"
  cargo test --quiet --locked --workspace --no-fail-fast
}

python() {
  step "Building the kernel and the companion for Rust cells"
  cargo build --quiet --locked
  cargo build --quiet --locked --manifest-path kernel/rust-cells/Cargo.toml
  step pytest
  pytest -ra --durations=10 "$@"
}

case ${1:-all} in
  all | lint | lab | rust | python) ;;
  *) echo "usage: ./test.sh [lint | lab | rust | python [PYTEST ARGUMENTS]]" >&2 && exit 2 ;;
esac
install_system_packages
install_python_tools
if [ "${1:-all}" = all ]; then
  lint
  lab
  rust
  python kernel/tests/python
else
  "$@"
fi
