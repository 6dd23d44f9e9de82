#!/bin/sh
# Fails if the library's API breaks a program written against a release.
#
# It needs the git history, and installs cargo-semver-checks if that is missing.
set -eu
cd "$(dirname "$0")/.."

RELEASES="c1b2bfe cda1168"

cargo semver-checks --version >/dev/null 2>&1 || cargo install --locked cargo-semver-checks
for release in $RELEASES; do
    # Under the rules for 0.x a new minor version could break anything, so say that none may.
    cargo semver-checks --package findcurves --baseline-rev "$release" --release-type minor \
        --default-features
done
