# The scripts install their own dependencies and hold all of the logic.
name: CI
on: [push, pull_request]
permissions:
  contents: read

jobs:
  x86-64:
    runs-on: ubuntu-latest
    container: buildpack-deps:bookworm-scm
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - uses: mamba-org/setup-micromamba@v2 # scripts/wheel takes its toolchain from conda-forge
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: .ci/run

  aarch64:
    runs-on: ubuntu-24.04-arm
    container: buildpack-deps:bookworm-scm
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - run: scripts/test
