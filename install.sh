#!/usr/bin/env bash
# Builds deltahat and installs it for this user. Needs no root, and is safe to repeat.
set -euo pipefail

usage() {
  cat <<'TEXT'
usage: ./install.sh [--open] [--with-rust] [--debug]
       ./install.sh --uninstall

  --open       then open the tour in JupyterLab
  --with-rust  also build the companion that runs %%rust cells (a long build)
  --debug      build without optimisation: sooner built, slower to run
  --uninstall  remove everything that this script installed

Programs go in ~/.local/bin, or in DELTAHAT_BIN_DIR if that is set.
TEXT
}

fail() {
  printf 'error: %s\n' "$1" >&2
  exit 1
}

open=false with_rust=false uninstall=false profile=release built=release
for argument in "$@"; do
  case $argument in
    --open) open=true ;;
    --with-rust) with_rust=true ;;
    --debug) profile=dev built=debug ;;
    --uninstall) uninstall=true ;;
    -h | --help) usage && exit 0 ;;
    *) usage >&2 && exit 2 ;;
  esac
done

absolute() {
  case $1 in
    /*) printf '%s\n' "$1" ;;
    *) printf '%s\n' "$PWD/$1" ;;
  esac
}

source=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
bin=$(absolute "${DELTAHAT_BIN_DIR:-$HOME/.local/bin}")
private=${XDG_DATA_HOME:-$HOME/.local/share}/deltahat
venv=$private/venv
target=$(absolute "${CARGO_TARGET_DIR:-$source/target}")

if $uninstall; then
  if [ -x "$bin/deltahat" ]; then
    "$bin/deltahat" uninstall
  fi
  rm -f "$bin/deltahat" "$bin/deltahat-rust"
  rm -rf "$venv" "${XDG_CACHE_HOME:-$HOME/.cache}/deltahat"
  rmdir "$private" 2>/dev/null || true
  echo "deltahat is uninstalled. Your notebooks are untouched."
  exit 0
fi

# A shell that was open while Rust was installed does not have it on its path yet.
PATH=$PATH:${CARGO_HOME:-$HOME/.cargo}/bin
command -v cargo >/dev/null || fail "Rust is not installed; get it from https://rustup.rs and run this again"

# The rename replaces a program even while a kernel is running it.
install_program() {
  local name=$1 crate=$2
  cargo build --locked --profile "$profile" --manifest-path "$source/$crate/Cargo.toml" --target-dir "$target"
  mkdir -p "$bin"
  cp "$target/$built/$name" "$bin/.$name.new"
  mv -f "$bin/.$name.new" "$bin/$name"
  echo "Installed $bin/$name"
}

install_program deltahat kernel
# A companion from an earlier installation must keep up with the kernel.
if $with_rust || [ -x "$bin/deltahat-rust" ]; then
  install_program deltahat-rust kernel/rust-cells
fi
"$bin/deltahat" install --user

find_jupyter() {
  local program
  for program in jupyter-lab "$venv/bin/jupyter-lab" jupyter-notebook; do
    if "$program" --version >/dev/null 2>&1; then
      printf '%s\n' "$program"
      return
    fi
  done
  return 1
}

if ! jupyter=$(find_jupyter); then
  command -v python3 >/dev/null || fail "the kernel is installed, but JupyterLab needs Python 3; install it and run this again"
  echo "There is no Jupyter on the path, so JupyterLab goes in $venv"
  python3 -m venv --clear "$venv" || fail "Python cannot make a venv; on Debian or Ubuntu, install python3-venv"
  "$venv/bin/python" -m pip install --quiet --disable-pip-version-check --no-compile 'jupyterlab>=4,<5'
  jupyter=$venv/bin/jupyter-lab
fi

case :$PATH: in
  *:"$bin":*) ;;
  *) echo "Jupyter will find the kernel. To run deltahat from a shell too, add $bin to your PATH." ;;
esac

if $open; then
  cd "$source/notebooks"
  if [ "$(id -u)" = 0 ]; then
    exec "$jupyter" --allow-root 00-tour.ipynb
  fi
  exec "$jupyter" 00-tour.ipynb
fi
printf 'To open the tour: %q %q\n' "$jupyter" "$source/notebooks/00-tour.ipynb"
