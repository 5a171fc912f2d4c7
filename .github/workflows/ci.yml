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
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: rustup toolchain install
      - run: bash .ci/run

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
