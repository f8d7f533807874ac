#!/usr/bin/env bash
# Put an sdist of the last commit, and a self-contained wheel built from it, in dist/.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

python -m build --outdir "$work" -Cdist-args=--allow-dirty
auditwheel repair --wheel-dir "$work/repaired" "$work"/*.whl
# cffi loads the libraries at run time, so one wheel serves every Python.
wheel tags --remove --python-tag py3 --abi-tag none "$work"/repaired/*.whl

mkdir -p dist
rm -f dist/galahad_presolve-*
mv "$work"/*.tar.gz "$work"/repaired/*.whl dist/
ls dist/*
