#!/bin/sh
# Runs a build against an installed FLINT (3.1 or later) and GMP, and compiles neither.
#
# Usage: scripts/with-flint.sh PREFIX COMMAND...
#
# PREFIX holds include/flint: it is $CONDA_PREFIX, $(brew --prefix) or /usr.
set -eu

if [ $# -lt 2 ] || [ ! -f "$1/include/flint/flint.h" ]; then
    echo "usage: $0 PREFIX COMMAND..., where PREFIX/include/flint/flint.h exists" >&2
    exit 2
fi
prefix=$(cd "$1" && pwd)
shift

export CPATH="$prefix/include${CPATH:+:$CPATH}"
export LIBRARY_PATH="$prefix/lib${LIBRARY_PATH:+:$LIBRARY_PATH}"
# The programs find the libraries there when they run: first gmp-mpfr-sys's probe, and then ours.
export LD_RUN_PATH="$prefix/lib"
flags="--cfg installed_flint -C link-arg=-Wl,-rpath,$prefix/lib"
export RUSTFLAGS="${RUSTFLAGS:+$RUSTFLAGS }$flags" RUSTDOCFLAGS="${RUSTDOCFLAGS:+$RUSTDOCFLAGS }$flags"
exec "$@"
