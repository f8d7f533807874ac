# shellcheck shell=bash
# Find or install what a build needs. Sourced by the build scripts and the Makefile.

OLDEST_GFORTRAN=9
CONDA_COMPILERS=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)/build/compilers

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
    echo "Python 3.11 or later is needed. Install it, load its module, or name it in PYTHON." >&2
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

# python_with_build_tools PYTHON FOLDER: print a Python that has Meson, Ninja, cffi and unearth.
# If PYTHON lacks them, they go into an environment in FOLDER.
python_with_build_tools() {
    local candidate probe='
import cffi, importlib.util, os, shutil, sys, sysconfig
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
    echo "Installing Meson, Ninja, cffi and unearth into $2" >&2
    make_environment "$1" "$2" &&
        "$2/bin/python" -m pip install --quiet 'meson>=1.4' ninja cffi unearth >&2 &&
        echo "$2/bin/python"
}

# Succeed if the gfortran on PATH is new enough.
has_gfortran() {
    local version
    version=$(gfortran -dumpversion 2>/dev/null) && ((${version%%.*} >= OLDEST_GFORTRAN))
}

# Print conda or one of its kin. Where it is a shell function, only a variable leads to the program.
find_conda() {
    local candidate
    for candidate in micromamba "${MAMBA_EXE-}" mamba conda "${CONDA_EXE-}"; do
        command -v "$candidate" && return
    done
    return 1
}

# Unless they are there already, install conda-forge's compilers. They link against the glibc of
# their sysroot, not this machine's, so what they build runs on older systems too.
install_conda_compilers() {
    [[ ! -e $CONDA_COMPILERS/complete ]] || return 0
    local conda platform sysroot=''
    conda=$(find_conda) || return
    platform=$(uname -m)
    [[ $(uname -s) != Linux ]] || sysroot=sysroot_linux-${platform#x86_}=2.17
    echo "Installing conda-forge's compilers into $CONDA_COMPILERS with $conda" >&2
    rm -rf "$CONDA_COMPILERS" # what an interrupted installation left
    if ! "$conda" create --yes --quiet --prefix "$CONDA_COMPILERS" \
        --override-channels --channel conda-forge \
        'gfortran>=12,<17' ${sysroot:+gcc "$sysroot"} >&2; then
        echo "$conda could not install the compilers." >&2
        return 1
    fi
    touch "$CONDA_COMPILERS/complete"
}

use_conda_compilers() {
    install_conda_compilers || return
    export PATH=$CONDA_COMPILERS/bin:$PATH FC=gfortran
    [[ $(uname -s) != Linux ]] || export CC=gcc AR=gcc-ar
}

# Make a gfortran available to the calling shell, or say how to get one and fail.
require_gfortran() {
    if [[ -n ${FC-} ]] || has_gfortran; then
        return
    elif [[ -e $CONDA_COMPILERS/complete ]]; then
        use_conda_compilers
        return
    fi

    local system=(install_system_package gfortran gcc-gfortran gcc-fortran gcc)
    if command -v gfortran >/dev/null; then
        echo "gfortran $(gfortran -dumpversion) is too old." >&2
        use_conda_compilers && return
    elif [[ $(id -u) == 0 ]]; then
        echo "gfortran is missing." >&2
        { "${system[@]}" && has_gfortran; } || use_conda_compilers && return
    else
        echo "gfortran is missing." >&2
        use_conda_compilers || { "${system[@]}" && has_gfortran; } && return
    fi
    cat >&2 <<END
The build needs gfortran $OLDEST_GFORTRAN or later. Without root, do one of these, then try again:
  - On a cluster, load a compiler: 'module avail gcc' lists them, and 'module load gcc' loads one.
  - Put conda, mamba or micromamba on PATH, perhaps with 'module load miniforge'. The build then
    installs conda-forge's compilers into this checkout.
  - If you have a gfortran elsewhere, name it in FC.
END
    return 1
}

# Print what tells one Fortran compiler from another.
describe_compiler() {
    local words
    read -r -a words <<<"${FC:-gfortran}"
    command -v "${words[0]}" && "${words[@]}" --version | sed -n 1p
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
        # sudo may ask for a password only where an administrator is there to type it.
        if [[ -t 0 && " $(id -Gn) " =~ \ (sudo|wheel|admin)\  ]]; then
            runner=(sudo "${runner[@]}")
        else
            runner=(sudo -n "${runner[@]}")
        fi
    fi
    echo "Installing it with: $command" >&2
    if ! "${runner[@]}" >&2; then
        printf 'Could not install %s. If you have the right to, run this, then try again:\n    %s\n' "$1" "$command" >&2
        return 1
    fi
}
