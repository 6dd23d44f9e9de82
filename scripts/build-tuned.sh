#!/usr/bin/env bash
# Builds the command with profile-guided optimisation, as target/tuned/findcurves.
#
# It compiles twice, and installs rustup's llvm-tools. The result still runs on any processor of its kind.
set -euo pipefail
cd "$(dirname "$0")/.."

rustup component add llvm-tools
merge=$(rustc --print target-libdir)/../bin/llvm-profdata
folder=${CARGO_TARGET_DIR:-$PWD/target}/tuned
rm -rf "$folder/counts" && mkdir -p "$folder/counts"

# Only our own crate is given the flag, so the others are compiled once. The counts are kept by the
# names of functions, which depend on the wrapper's path: so both builds have the same one.
build() {
    printf '#!/usr/bin/env bash\nexec "$@"%s\n' "$(printf ' %q' "$@")" >"$folder/wrapper"
    chmod +x "$folder/wrapper"
    cargo clean --quiet --release --package findcurves --target-dir "$folder"
    RUSTC_WORKSPACE_WRAPPER=$folder/wrapper cargo build --release --locked --bin findcurves --target-dir "$folder"
}

counting=("-Cprofile-generate=$folder/counts")
# rustc then keeps unused code, but that of our part of FLINT calls functions that we do not compile.
[ "$(uname)" != Linux ] || counting+=("-Clink-arg=-Wl,--gc-sections")
build "${counting[@]}"
# Code that no job runs would be made small, and slow.
EMULATED=$folder/release/findcurves scripts/test-portable.sh "$folder/release/findcurves" >/dev/null
for job in "1..1500" "60000..60060" "400020..400030" "32400 44100" "1000..1200 --generators --columns all" \
    "300007 --search filter" "20020 --search homology" "orbits 30030 --dimension 6" "variety 389" "surfaces 1..100"; do
    # shellcheck disable=SC2086 # A job is a list of words.
    "$folder/release/findcurves" $job --no-store --threads 1 >/dev/null 2>&1
done
"$merge" merge --output "$folder/counts.profdata" "$folder/counts"

build "-Cprofile-use=$folder/counts.profdata"
cp "$folder/release/findcurves" "$folder"
