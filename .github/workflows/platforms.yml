# Tests and packages Brasa on Linux, Windows and macOS.
name: platforms
on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:

env:
  BRASA_GIT_URL: ${{ github.server_url }}/${{ github.repository }}

defaults:
  run:
    shell: bash

jobs:
  linux:
    runs-on: ubuntu-latest
    # The scripts install Debian's packages.
    container:
      image: rust:1.95-bookworm
      options: --init
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$PWD" && rustup component add clippy rustfmt
      - run: .ci/run
      - run: scripts/release
      - uses: actions/upload-artifact@v4
        with:
          name: archives-linux
          path: dist/

  others:
    needs: linux
    strategy:
      fail-fast: false
      matrix:
        system: [windows-latest, macos-latest]
    runs-on: ${{ matrix.system }}
    steps:
      # Replays and fixtures are compared byte for byte.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - run: cargo test --workspace --locked --no-fail-fast
      - name: Take the players that only Linux builds
        uses: actions/download-artifact@v4
        with:
          name: archives-linux
      - run: mkdir -p target && tar -C target -xzf brasa-*-linux-gnu.tar.gz && cp -r target/brasa-*-linux-gnu/players target
      - run: scripts/release
      - uses: actions/upload-artifact@v4
        with:
          name: archives-${{ matrix.system }}
          path: dist/
