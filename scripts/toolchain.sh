# shellcheck shell=bash
# Find or install what a build needs. Sourced by the build scripts and the Makefile.

# Print the path of a Python that is new enough.
find_python() {
    local candidate
    for candidate in ${PYTHON:+"$PYTHON"} python3 python3.{14,13,12,11} python; do
        if "$candidate" -c 'import sys; assert sys.version_info >= (3, 11); print(sys.executable)' \
            2>/dev/null; then
            return
        fi
        [[ -z ${PYTHON-} ]] || break
    done
    echo "Python 3.11 or later is needed. Install it, or name it in PYTHON." >&2
    return 1
}

# lock_descriptor_9 PYTHON FOLDER: the lock lasts until the calling shell and its children end.
lock_descriptor_9() {
    "$1" - "$2" <<'END'
import fcntl, sys
try:
    fcntl.flock(9, fcntl.LOCK_EX | fcntl.LOCK_NB)
except BlockingIOError:
    print(f"Waiting for another build in {sys.argv[1]}", file=sys.stderr)
    fcntl.flock(9, fcntl.LOCK_EX)
except OSError as error:  # some cluster file systems have no locks
    print(f"Building without a lock on {sys.argv[1]}: {error}", file=sys.stderr)
END
}

# make_environment PYTHON FOLDER
make_environment() {
    "$1" -m venv "$2" >&2 && return
    echo "Python's venv module is missing." >&2
    install_system_package python3-venv python3 && "$1" -m venv "$2" >&2
}

# python_with_build_tools PYTHON FOLDER: print a Python that has Meson, Ninja and unearth.
# If PYTHON lacks them, they go into an environment in FOLDER.
python_with_build_tools() {
    local candidate probe='
import importlib.util, os, shutil, sys, sysconfig
from mesonbuild import coredata, mesonlib
assert mesonlib.version_compare(coredata.version, ">=1.4")
assert os.environ.get("GALAHAD_SOURCE") or importlib.util.find_spec("unearth")
assert shutil.which("ninja") or shutil.which("ninja", path=sysconfig.get_path("scripts"))'
    for candidate in "$1" "$2/bin/python"; do
        if "$candidate" -c "$probe" 2>/dev/null; then
            echo "$candidate"
            return
        fi
    done
    echo "Installing Meson, Ninja and unearth into $2" >&2
    make_environment "$1" "$2" &&
        "$2/bin/python" -m pip install --quiet 'meson>=1.4' ninja unearth >&2 &&
        echo "$2/bin/python"
}

require_gfortran() {
    if [[ -n ${FC-} ]] || command -v gfortran >/dev/null; then
        return
    fi
    echo "gfortran is missing." >&2
    install_system_package gfortran gcc-gfortran gcc-fortran gcc
}

# install_system_package DEBIAN FEDORA [SUSE_AND_ARCH [HOMEBREW]]: the package's name on each.
# Where it cannot be installed, print the command and fail.
install_system_package() {
    local command as_root=true
    if command -v apt-get >/dev/null; then
        command="apt-get update -qq && apt-get install -y -qq --no-install-recommends $1"
    elif command -v dnf >/dev/null; then
        command="dnf install -y $2"
    elif command -v yum >/dev/null; then
        command="yum install -y $2"
    elif command -v zypper >/dev/null; then
        command="zypper --non-interactive install ${3:-$2}"
    elif command -v pacman >/dev/null; then
        command="pacman -S --needed --noconfirm ${3:-$2}"
    elif command -v apk >/dev/null; then
        command="apk add $1 musl-dev"
    elif command -v brew >/dev/null; then
        command="brew install ${4:-$2}" as_root=false
    else
        echo "No known package manager was found. Install $1 and run this again." >&2
        return 1
    fi

    local runner=(env DEBIAN_FRONTEND=noninteractive sh -c "$command")
    if $as_root && [[ $(id -u) != 0 ]]; then
        command="sudo sh -c '$command'"
        # sudo may ask for a password only where someone is there to type it.
        if [[ -t 0 ]]; then runner=(sudo "${runner[@]}"); else runner=(sudo -n "${runner[@]}"); fi
    fi
    echo "Installing it with: $command" >&2
    if ! "${runner[@]}" >&2; then
        printf 'Could not install %s. Run this, then try again:\n    %s\n' "$1" "$command" >&2
        return 1
    fi
}
