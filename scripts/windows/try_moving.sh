#!/usr/bin/env bash
# Hand archives and a batch's folder from Linux to Windows and back. Run test_wheel.sh first.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
# shellcheck source=scripts/windows/wine.sh
source "$root/scripts/windows/wine.sh"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

linux() {
    galahad-presolve "$@" 2>&1
}
windows() {
    : | wine "$WINDOWS/venv/Scripts/galahad-presolve.exe" "$@" 2>&1 | cat
}
# expect COUNT TEXT COMMAND...: the command succeeds, and prints the text on so many lines.
expect() {
    local printed
    if ! printed=$("${@:3}") || [[ $(grep -c "$2" <<<"$printed") != "$1" ]]; then
        printf '%s should print "%s" %s times, but printed:\n%s\n' "${*:3}" "$2" "$1" "$printed" >&2
        exit 1
    fi
}

# hand_over FIRST SECOND: one system reduces, the other solves and restores, and the first resumes.
hand_over() {
    mkdir -p "$work/$1/models/ü 模型" && cd "$work/$1"
    cp "$root/examples/production_plan.mps" models/plan.mps
    cp models/plan.mps "models/ü 模型/plan.mps"
    expect 2 ': reduced (' "$1" batch models -o out --reduce --jobs 1
    cp -R "$work/$1" "$work/$1-moved" && cd "$work/$1-moved"
    expect 2 'kept from an earlier run' "$2" batch models -o out --reduce --jobs 1
    for folder in out/results/*/; do
        expect 1 '^status *optimal' "$2" solve "$folder/reduced.mps" -o "$folder/reduced.csv"
    done
    expect 2 ': optimal (' "$2" restore out --jobs 1
    expect 2 'kept from an earlier run' "$1" restore out --jobs 1
    expect 1 '^2 optimal; see' "$1" summary out
}
hand_over linux windows
hand_over windows linux
echo "Archives and batch folders move between Linux and Windows, in both directions."
