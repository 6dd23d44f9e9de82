name: Caches
description: Keeps the builds of GMP and FLINT from one run to the next
runs:
  using: composite
  steps:
    - uses: actions/cache@v5
      with:
        path: |
          ~/.cache/findcurves
          ~/.cache/gmp-mpfr-sys
        key: ${{ runner.os }}-${{ runner.arch }}-${{ hashFiles('Cargo.lock', '.cargo/*.mk') }}
