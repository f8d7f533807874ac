# shellcheck shell=bash
# The settings under which Wine runs the tests. Source this to run Wine by hand, as in
#     wine "$WINDOWS/venv/Scripts/galahad-presolve.exe" info

WINDOWS=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)/build/windows
export WINEPREFIX=$WINDOWS/wine WINEARCH=win64 WINEDEBUG=-all
# Wine reads the names of files in the locale's encoding.
export LC_ALL=C.UTF-8
# Python gets Microsoft's own C library, which conda-forge ships. Nothing opens a debugger or an
# installer.
export WINEDLLOVERRIDES='ucrtbase=n,b;winedbg.exe,mscoree,mshtml=d'
# Compiling NumPy and SciPy again in every process would take seconds.
unset PYTHONDONTWRITEBYTECODE
export WINEPATH="Z:$WINDOWS/python;Z:$WINDOWS/python/Library/bin"
