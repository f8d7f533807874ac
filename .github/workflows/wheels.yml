# Build a wheel on each system, try it, and keep it with the run. Nothing is published.
# cibuildwheel's settings are in pyproject.toml.
name: wheels

on:
  workflow_dispatch:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  wheel:
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, macos-14, windows-2022]
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false

      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"

      # Homebrew's run-time libraries, which go into the wheel, need the macOS that they are for.
      - name: Install gfortran on macOS
        if: runner.os == 'macOS'
        run: |
          brew install gcc
          echo "FC=$(brew --prefix gcc)/bin/gfortran" >> "$GITHUB_ENV"
          echo "MACOSX_DEPLOYMENT_TARGET=14.0" >> "$GITHUB_ENV"

      # MINGW64 links with the same C library as the cross compiler of `make windows`.
      - name: Install gfortran on Windows
        if: runner.os == 'Windows'
        id: msys2
        uses: msys2/setup-msys2@v2
        with:
          msystem: MINGW64
          install: mingw-w64-x86_64-gcc-fortran

      - name: Choose that compiler
        if: runner.os == 'Windows'
        shell: bash
        env:
          MSYS2: ${{ steps.msys2.outputs.msys2-location }}
        run: |
          printf '%s\\mingw64\\bin\n' "$MSYS2" >> "$GITHUB_PATH"
          printf '%s\n' FC=gfortran CC=gcc AR=gcc-ar >> "$GITHUB_ENV"

      - name: Build and try the wheel
        run: |
          python -m pip install "cibuildwheel>=3,<4" wheel
          python -m cibuildwheel --output-dir wheelhouse

      # cffi loads the libraries at run time, so one wheel serves every Python.
      - name: Tag it for every Python
        shell: bash
        run: python -m wheel tags --remove --python-tag py3 --abi-tag none wheelhouse/*.whl

      - uses: actions/upload-artifact@v4
        with:
          name: wheel-${{ matrix.os }}
          path: wheelhouse/*.whl
          if-no-files-found: error
