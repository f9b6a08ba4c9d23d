name: Regenerate and verify

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  replicate:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0 # pip installs from this clone
      - uses: actions/setup-python@v7
        with:
          python-version: | # the last is the default
            3.13
            3.11
          cache: pip
      - run: .ci/run
      - uses: actions/upload-artifact@v7
        if: always()
        with:
          name: report
          path: |
            build/ci
            !build/ci/**/*.npz
