#!/usr/bin/env bash
# Put an sdist of the last commit, and a self-contained wheel built from it, in dist/.
# Try the wheel, and say where it runs.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# shellcheck source=scripts/toolchain.sh
source scripts/toolchain.sh
if [[ $(uname -s) != Linux ]]; then
    echo "make dist needs Linux. On this system, 'pip wheel .' builds a wheel." >&2
    exit 1
elif [[ -n ${FC-} ]]; then
    compilers="FC=$FC"
elif use_conda_compilers; then
    compilers="conda-forge's compilers"
else
    require_gfortran
    compilers="this machine's compilers. To serve older systems, run this where conda, mamba or
micromamba can reach conda-forge"
fi

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

python -m build --outdir "$work" -Cdist-args=--allow-dirty
auditwheel repair --wheel-dir "$work/repaired" "$work"/*.whl

# conda-forge's compilers put their own folder on the search path of all that they link. auditwheel
# replaces that path only where it has added a library.
wheel unpack --dest "$work/unpacked" "$work"/repaired/*.whl
for binary in "$work"/unpacked/*/galahad_presolve/_native/lib/{*.so,reference_*}; do
    [[ $(patchelf --print-rpath "$binary") != /* ]] || patchelf --remove-rpath "$binary"
done
wheel pack --dest-dir "$work/repaired" "$work"/unpacked/*

# cffi loads the libraries at run time, so one wheel serves every Python.
wheel tags --remove --python-tag py3 --abi-tag none "$work"/repaired/*.whl

mkdir -p dist
rm -f dist/galahad_presolve-*{.tar.gz,linux*.whl}
mv "$work"/*.tar.gz "$work"/repaired/*.whl dist/
wheel=$(echo dist/galahad_presolve-*linux*.whl)
scripts/try_wheel.sh "$wheel"

ls dist/*
tag=${wheel##*-} tag=${tag%.whl}
needs=''
[[ ! $tag =~ manylinux_([0-9]+)_([0-9]+) ]] ||
    needs=", for glibc ${BASH_REMATCH[1]}.${BASH_REMATCH[2]} or later"
echo "The wheel's tag is $tag$needs."
echo "It was built with $compilers."
