name: Long checks
on:
  schedule:
    - cron: "17 3 * * 0"
  workflow_dispatch:
permissions:
  contents: read

jobs:
  check:
    strategy:
      fail-fast: false
      matrix:
        include:
          - name: PARI
            run: |
              scripts/setup.sh pari-gp pari-elldata
              CARGO_PROFILE_RELEASE_OVERFLOW_CHECKS=true cargo build --release --locked
              python3 -m scripts.differential --minutes 60
          - name: published tables
            run: |
              cargo build --release --locked
              python3 -m scripts.compare_tables 1..20000
          - name: fuzzers
            run: |
              cargo install --locked cargo-fuzz
              for target in $(cargo fuzz list); do
                mkdir -p "fuzz/corpus/$target"
                cargo fuzz run --sanitizer none "$target" "fuzz/corpus/$target" "fuzz/seeds/$target" -- \
                  -dict=fuzz/words.dict -max_total_time=600 -timeout=2
              done
          - name: valgrind
            run: scripts/setup.sh valgrind && scripts/valgrind.sh
          - name: installs
            run: scripts/test-install.sh
          - name: released API
            run: scripts/check-semver.sh
          - name: other processors
            run: |
              rustup target add aarch64-unknown-linux-gnu
              cargo build --release --locked
              scripts/test-arm.sh target/release/findcurves
              scripts/test-portable.sh target/release/findcurves
    name: ${{ matrix.name }}
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0
      - uses: ./.github/actions/caches
      - run: scripts/setup.sh
      - run: ${{ matrix.run }}
