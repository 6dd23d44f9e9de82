#!/usr/bin/env bash
# Makes a release of the last commit in dist/: a wheel, a source archive, a crate, and a tarball of
# the command with its completions and manual pages.
#
# It needs Python 3.11 and what a build needs, and installs cargo-deny and rustup's llvm-tools if
# they are missing.
set -euo pipefail

checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
dist=$scratch/dist
CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$checkout/target}
mkdir -p "$CARGO_TARGET_DIR"
CARGO_TARGET_DIR=$(cd "$CARGO_TARGET_DIR" && pwd)
export CARGO_TARGET_DIR

python3 -m venv "$scratch/tools"
PATH=$scratch/tools/bin:$PATH
pip install --quiet --disable-pip-version-check 'maturin>=1.9.4,<2' \
    'auditwheel; sys_platform == "linux"' 'patchelf; sys_platform == "linux"'
cargo deny --version >/dev/null 2>&1 || cargo install --locked cargo-deny

git clone --quiet "$checkout" "$scratch/source"
cd "$scratch/source"
cargo deny --workspace check licenses
cargo package --locked --no-verify --target-dir "$scratch/packed"
python3 -m scripts.crate_licences >docs/licences/crates.txt
grep -q "Daan Leijen" docs/licences/crates.txt # mimalloc's own notice

# Too slow to compile for every build, but a release is built once and run often.
export CARGO_PROFILE_RELEASE_LTO=fat CARGO_PROFILE_RELEASE_CODEGEN_UNITS=1

maturin sdist --out "$dist"
maturin build --release --out "$dist"
[ "$(uname)" != Linux ] || auditwheel show "$dist"/*.whl
cp "$scratch"/packed/package/*.crate "$dist"

CARGO_PROFILE_RELEASE_STRIP=true scripts/build-tuned.sh
command=$CARGO_TARGET_DIR/tuned/findcurves
name=$("$command" --version | tr ' ' -)-$(rustc --print host-tuple)
root=$scratch/$name
mkdir -p "$root"/{bin,share/{bash-completion/completions,zsh/site-functions,fish/vendor_completions.d,doc/findcurves}}
cp "$command" "$root/bin"
"$command" completions bash >"$root/share/bash-completion/completions/findcurves"
"$command" completions zsh >"$root/share/zsh/site-functions/_findcurves"
"$command" completions fish >"$root/share/fish/vendor_completions.d/findcurves.fish"
"$command" man --into "$root/share/man/man1"
cp -R README.md LICENSE Cargo.lock docs "$root/share/doc/findcurves"
tar -czf "$dist/$name.tar.gz" -C "$scratch" "$name"

for archive in "$dist"/*; do
    case $archive in
    *.whl) listing=$(python3 -m zipfile --list "$archive") ;;
    *) listing=$(tar -tzf "$archive") ;;
    esac
    for licence in LICENSE LGPL-3.0.txt /GPL-3.0.txt DejaVu.txt Artistic-2.0.txt; do
        grep -qF "$licence" <<<"$listing" || { echo "$archive lacks $licence" >&2 && exit 1; }
    done
done
mkdir -p "$checkout/dist"
cp "$dist"/* "$checkout/dist"
ls -l "$checkout/dist"
