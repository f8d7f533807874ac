#!/usr/bin/env bash
# Cross-compile the checkout into a wheel for 64-bit Windows, in dist/.
# A second run compiles only what has changed.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."

# shellcheck source=scripts/toolchain.sh
source scripts/toolchain.sh
command -v x86_64-w64-mingw32-gfortran >/dev/null ||
    install_system_package gfortran-mingw-w64-x86-64-win32 mingw64-gcc-gfortran \
        mingw-w64-gcc mingw-w64

work=$PWD/build/windows
rm -rf "$work/wheel"
_PYTHON_HOST_PLATFORM=win-amd64 python -m build --wheel --no-isolation --skip-dependency-check \
    --outdir "$work/wheel" -Cbuild-dir="$work/meson" -Ccompile-args=--quiet \
    -Csetup-args=--cross-file="$PWD/scripts/windows/mingw.ini"

# cffi loads the libraries at run time, so one wheel serves every Python.
python -m wheel tags --remove --python-tag py3 --abi-tag none "$work"/wheel/*.whl >/dev/null
mkdir -p dist
rm -f dist/galahad_presolve-*-win_amd64.whl
mv "$work"/wheel/*.whl dist/
ls dist/*-win_amd64.whl
