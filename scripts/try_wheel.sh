#!/usr/bin/env bash
# Install a wheel in a new environment and use it away from the checkout, with no compiler on PATH.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

python -m venv "$work/env"
"$work/env/bin/pip" install --quiet --disable-pip-version-check "${1:?usage: try_wheel.sh WHEEL}"
cp "$root/examples/production_plan.mps" "$work/model.mps"
cd "$work"

# The loader must find the Fortran run-time libraries inside the wheel, for every binary.
for binary in env/lib/python*/site-packages/galahad_presolve/_native/lib/{*.so,reference_*}; do
    needed=$(ldd "$binary")
    if grep -E 'libgfortran|libquadmath' <<<"$needed" | grep -v 'galahad_presolve\.libs/'; then
        echo "$binary needs the system's Fortran run-time library" >&2
        exit 1
    fi
done

run() {
    env -i PATH="$work/env/bin" HOME="$work" galahad-presolve "$@"
}
run info
run solve model.mps
run reduce model.mps -o reduced.mps --archive state.gpz
for precision in single double; do
    for integers in 32 64; do
        run validate model.mps --precision "$precision" --integers "$integers"
    done
done
echo "The wheel works in a clean environment."
