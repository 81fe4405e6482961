name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  check:
    name: ${{ matrix.os }}
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    defaults:
      run:
        shell: pwsh
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - name: Install the Python tools
        run: python -m pip install numpy setuptools wheel
      - name: Install the emulator of old processors
        if: matrix.os == 'ubuntu-24.04'
        run: sudo apt-get update -qq && sudo apt-get install -y -qq qemu-user
      - name: Lint
        run: ./build.ps1 lint
      - name: Test
        run: ./build.ps1 test
      - name: Test the C library and the Python package
        run: python .ci/native.py
      - name: Prove the installs
        run: python .ci/installs.py
      - name: Pack
        run: ./build.ps1 pack
      - name: Build every engine
        run: ./build.ps1 native
      - name: Build the wheel
        run: python -m pip wheel --no-deps --wheel-dir artifacts/packages ./artifacts/python
      - uses: actions/upload-artifact@v4
        with:
          name: frackernel-${{ matrix.os }}
          path: |
            artifacts/packages
            artifacts/native
