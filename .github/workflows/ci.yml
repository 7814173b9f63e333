name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  debian:
    name: Every test, with Wine, qemu and musl
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    # The tests bind Debian 12's libraries, in its versions. Wine leaves processes behind for an init to reap.
    container:
      image: node:20-bookworm
      options: --init
    # Wine refuses a prefix below a folder that another user owns, as the runner owns the container's home.
    env:
      GEN_FACADE_PLATFORMS_DIR: /var/cache/gen-facade-platforms
    steps:
      - uses: actions/checkout@v5
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: .ci/run

  native:
    name: ${{ matrix.runner }}, Node.js ${{ matrix.node }}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        # macOS on arm64 and x64, Windows on x64, and Linux on x64 and arm64. Each comes with a C compiler.
        runner: [macos-15, macos-15-intel, windows-2025, ubuntu-24.04, ubuntu-24.04-arm]
        node: [20, 24]
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: ${{ matrix.node }}
      # PowerShell would swallow the `--`.
      - run: npm run test:platforms -- native
        shell: bash

  alpine:
    name: Alpine, Node.js ${{ matrix.node }}
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        node: [20, 24]
    # setup-node has no build for musl.
    container: node:${{ matrix.node }}-alpine
    steps:
      - run: apk add --no-cache gcc musl-dev
      - uses: actions/checkout@v5
      - run: npm run test:platforms -- native
