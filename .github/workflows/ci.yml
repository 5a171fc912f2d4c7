name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - run: rustup toolchain install
      - run: bash .ci/run

  wheels:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, ubuntu-24.04-arm, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          # The oldest that the wheel serves.
          python-version: "3.10"
      - uses: PyO3/maturin-action@v1
        with:
          target: ${{ runner.os == 'macOS' && 'universal2-apple-darwin' || '' }}
          manylinux: "2014"
          args: --release --locked --out dist
      - run: python -m pip install dist/*.whl pytest
      - run: springscale graph --hidden fixtures/friends.tsv
      - run: pytest -ra
      - uses: actions/upload-artifact@v6
        with:
          name: wheel-${{ matrix.os }}
          path: dist

  sdist:
    runs-on: ubuntu-latest
    timeout-minutes: 10
    steps:
      - uses: actions/checkout@v6
      - uses: PyO3/maturin-action@v1
        with:
          command: sdist
          args: --out dist
      - uses: actions/upload-artifact@v6
        with:
          name: sdist
          path: dist

  semver:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    env:
      # Each release of the tool reads the rustdoc output of a few toolchains only, so move it with rust-toolchain.toml.
      TOOL_VERSION: 0.51.0
    steps:
      - uses: actions/checkout@v6
        with:
          # The baseline is an earlier commit.
          fetch-depth: 0
      - run: rustup toolchain install
      - uses: actions/cache@v5
        with:
          path: ~/semver-checks
          key: cargo-semver-checks-${{ runner.os }}-${{ env.TOOL_VERSION }}
      - run: cargo install cargo-semver-checks --locked --version "$TOOL_VERSION" --root ~/semver-checks
      - run: echo ~/semver-checks/bin >> "$GITHUB_PATH"
      - run: cargo xtask semver
