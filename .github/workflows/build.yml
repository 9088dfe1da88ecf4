# This workflow has never run. The full tests, with Wine, JACK and Ardour, are ./test.sh on Debian 12.
name: Build

on:
  push:
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-24.04, steps: plugins rta archive packages linux-arm64 }
          - { os: windows-2022, steps: plugins rta archive }
          - { os: macos-15, steps: plugins rta archive }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x

      # Git's bash has a link of its own, so the build asks Visual Studio for the linker's path. It needs only cl from here.
      - if: runner.os == 'Windows'
        uses: ilammy/msvc-dev-cmd@v1
      - name: Build
        run: env -u Platform ./build.sh ${{ matrix.steps }}
      - uses: actions/upload-artifact@v4
        with:
          name: archives-${{ runner.os }}
          if-no-files-found: error
          path: |
            dist/*.tar.gz
            dist/*.zip
      - name: Quick tests
        run: env -u Platform ./test.sh quick
