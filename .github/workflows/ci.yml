name: CI
on:
  push:
    branches: [main]
  pull_request:
permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - uses: ./.github/actions/caches
      - run: .ci/run

  oldest-rust:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - uses: ./.github/actions/caches
      - name: Test with the rust-version of Cargo.toml
        run: |
          oldest=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
          rustup toolchain install "$oldest" --profile minimal
          scripts/setup.sh
          cargo "+$oldest" test --locked

  installed-flint:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-24.04, ubuntu-24.04-arm, macos-15]
    runs-on: ${{ matrix.system }}
    steps:
      - uses: actions/checkout@v5
      - if: runner.os == 'Linux'
        # Ubuntu 24.04's own FLINT is too old.
        run: |
          platform=$(uname -m | sed 's/x86_64/64/')
          curl -fsSL "https://micro.mamba.pm/api/micromamba/linux-$platform/latest" | tar -xj -C "$RUNNER_TEMP" bin/micromamba
          "$RUNNER_TEMP/bin/micromamba" create -y -p ~/flint -c conda-forge 'libflint>=3.1'
          scripts/with-flint.sh ~/flint cargo test --locked
      - if: runner.os == 'macOS'
        run: brew install flint && scripts/with-flint.sh "$(brew --prefix)" cargo test --locked
