name: Release
on:
  push:
    tags: ["v*"]
  workflow_dispatch:
permissions:
  contents: read

jobs:
  linux:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      # Its old C library lets the wheel and the command run on the Linux of most clusters.
      - name: Build in manylinux
        run: |
          docker run --rm --volume "$PWD:/checkout" quay.io/pypa/manylinux_2_28_x86_64 bash -euo pipefail -c '
            dnf install -y clang m4
            curl --proto =https -sSf https://sh.rustup.rs | sh -s -- -y --profile minimal
            export PATH=$HOME/.cargo/bin:/opt/python/cp311-cp311/bin:$PATH
            git config --global --add safe.directory "*"
            /checkout/scripts/release.sh'
      - name: Try it on older processors
        run: |
          scripts/setup.sh qemu-user
          tar -xzf dist/*-linux-gnu.tar.gz -C "$RUNNER_TEMP" --strip-components 1
          scripts/test-portable.sh "$RUNNER_TEMP/bin/findcurves"
      - uses: actions/upload-artifact@v6
        with:
          name: linux
          path: dist

  macos:
    runs-on: macos-15
    env:
      MACOSX_DEPLOYMENT_TARGET: "15.0"
    steps:
      - uses: actions/checkout@v5
      - run: brew install flint cargo-deny
      - run: scripts/with-flint.sh "$(brew --prefix)" scripts/release.sh
      - uses: actions/upload-artifact@v6
        with:
          name: macos
          path: |
            dist/*.whl
            dist/*-darwin.tar.gz

  draft:
    if: github.ref_type == 'tag'
    needs: [linux, macos]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          path: dist
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" dist/* --draft --repo "$GITHUB_REPOSITORY"
        env:
          GH_TOKEN: ${{ github.token }}
