#!/usr/bin/env bash
# Install the wheel for Windows under Wine, and run the tests on it. The arguments are pytest's.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."

# shellcheck source=scripts/toolchain.sh
source scripts/toolchain.sh
# shellcheck source=scripts/windows/wine.sh
source scripts/windows/wine.sh
command -v wine >/dev/null || install_system_package 'wine wine64' wine

# Python 3.12 and later ask Windows for its version in a way that Wine 8 does not survive.
if [[ ! -e $WINDOWS/python/complete ]]; then
    if ! conda=$(find_conda); then
        echo "The Python for Windows comes from conda-forge. Put conda, mamba or micromamba on PATH." >&2
        exit 1
    fi
    rm -rf "$WINDOWS/python" "$WINDOWS/venv"
    CONDA_SUBDIR=win-64 "$conda" create --yes --quiet --prefix "$WINDOWS/python" \
        --override-channels --channel conda-forge python=3.11
    # pip lands in a folder for Linux, whose name Wine would confuse with that of Lib.
    rm -rf "$WINDOWS/python/lib"
    touch "$WINDOWS/python/complete"
fi
[[ -e $WINEPREFIX/system.reg ]] || winecfg -v win10 </dev/null 2>&1 | cat
random_bytes=$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll
[[ -e $random_bytes ]] ||
    x86_64-w64-mingw32-gcc -shared scripts/windows/process_prng.c -o "$random_bytes"

# Unlike pip, uv can choose the requirements of another system. MPI is not tried under Wine.
uv pip install --quiet --python-platform windows --python-version 3.11 --only-binary :all: \
    --target "$WINDOWS/python/Lib/site-packages" --requirements pyproject.toml --group test \
    --extra={clarabel,cvxpy,linopy,osqp,pyomo,qpsolvers,report,scs}

# Wine's standard streams must be pipes, or Python cannot open them.
run() {
    : | wine "$@" 2>&1 | cat
}
python=$WINDOWS/venv/Scripts/python.exe
[[ -e $python ]] || run "$WINDOWS/python/python.exe" -m venv --system-site-packages "Z:$WINDOWS/venv"
run "$python" -m pip --isolated install --quiet --no-index --no-deps --force-reinstall \
    dist/galahad_presolve-*-win_amd64.whl

# The tests run away from the package's source, so that they can only import the wheel.
rm -rf "$WINDOWS/suite" "$WINDOWS/shared"
mkdir "$WINDOWS/suite"
cp -R README.md pyproject.toml benchmarks docs examples tests "$WINDOWS/suite"
[[ ! -d ../shared ]] || ln -s "$PWD/../shared" "$WINDOWS/shared"
cd "$WINDOWS/suite"
run "$python" -m pytest "$@"
