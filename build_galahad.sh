#!/usr/bin/env bash
# Download the pinned GALAHAD source and compile PRESOLVE. See docs/building.md.
set -euo pipefail

usage() {
    cat <<'END'
Usage: build_galahad.sh [OPTION]...

Download GALAHAD's pinned source, check its hash and compile PRESOLVE with gfortran
and Meson. A second run compiles only what has changed.

What to build (default: everything; repeat an option or separate values by commas):
  --engine corrected|upstream   upstream brings the reference programs
  --precision single|double
  --integers 32|64

How:
  --debug                 check array bounds and poison uninitialised variables
  --local-cpu             optimise for this CPU; the result may not run on another
  --jobs N                run N compilers at once (default: by the number of cores)

Where:
  --source ARCHIVE        a local copy of the source archive (or set GALAHAD_SOURCE)
  --build-dir DIR         default: build/release, or build/debug with --debug
  --output DIR            default: galahad_presolve/_native/lib, or build/debug/lib with
                          --debug; GALAHAD_PRESOLVE_LIBRARY_DIR=DIR makes Python use DIR
  --corrections DIR       the .fix files (default: vendor/corrections)
  --correction-code DIR   the Fortran that they use (default: the folder of the .fix files)

Instead of building:
  --diff                  print what the corrections change, as a unified diff
  --help                  print this text

The corrected source is written to galahad/corrected/ in the build folder.
PYTHON, FC and CC name the interpreter and the compilers.
END
}

refuse() {
    echo "build_galahad.sh: $1 (see --help)" >&2
    exit 2
}

absolute() {
    case $1 in
        /*) echo "$1" ;;
        *) echo "$PWD/$1" ;;
    esac
}

# check_choices OPTION VALUES FIRST SECOND: VALUES is a list of FIRST and SECOND.
check_choices() {
    [[ $2 =~ ^($3|$4)(,($3|$4))*$ ]] || refuse "$1 takes $3 or $4, not '$2'"
}

distinct() {
    tr , '\n' <<<"${1#,}" | sort -u | paste -s -d , -
}

root=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
engines='' precisions='' integers='' build_dir='' output='' jobs=''
debug=false local_cpu=false diff=false
corrections=$root/vendor/corrections
correction_code=''

while (($#)); do
    option=$1
    shift
    case $option in
        -h | --help) usage && exit ;;
        --debug) debug=true && continue ;;
        --local-cpu) local_cpu=true && continue ;;
        --diff) diff=true && continue ;;
        --*=*) value=${option#*=} option=${option%%=*} ;;
        *) value=${1-} && shift $(($# > 0)) ;;
    esac
    case $option in
        --engine) check_choices "$option" "$value" corrected upstream && engines+=,$value ;;
        --precision) check_choices "$option" "$value" single double && precisions+=,$value ;;
        --integers) check_choices "$option" "$value" 32 64 && integers+=,$value ;;
        --jobs)
            [[ $value =~ ^[1-9][0-9]*$ ]] || refuse "--jobs takes a positive number, not '$value'"
            jobs=$value
            ;;
        --source) GALAHAD_SOURCE=$value ;;
        --build-dir) build_dir=$(absolute "$value") ;;
        --output) output=$(absolute "$value") ;;
        --corrections) corrections=$(absolute "$value") ;;
        --correction-code) correction_code=$(absolute "$value") ;;
        *) refuse "unknown option '$option'" ;;
    esac
    [[ -n $value && $value != --* ]] || refuse "$option needs a value"
done

engines=$(distinct "${engines:-corrected,upstream}")
precisions=$(distinct "${precisions:-single,double}")
integers=$(distinct "${integers:-32,64}")
: "${correction_code:=$corrections}"
if $debug; then
    : "${build_dir:=$root/build/debug}" "${output:=$build_dir/lib}"
    optimization=1
else
    : "${build_dir:=$root/build/release}" "${output:=$root/galahad_presolve/_native/lib}"
    optimization=2
fi
if [[ -n ${GALAHAD_SOURCE-} ]]; then
    GALAHAD_SOURCE=$(absolute "$GALAHAD_SOURCE")
    export GALAHAD_SOURCE
fi

# shellcheck source=scripts/toolchain.sh
source "$root/scripts/toolchain.sh"
python=$(find_python)

mkdir -p "$build_dir"
exec 9>"$build_dir/lock"
lock_descriptor_9 "$python" "$build_dir"

python=$(python_with_build_tools "$python" "$build_dir/tools")
PATH=$("$python" -c 'import sysconfig; print(sysconfig.get_path("scripts"))'):$PATH

prepare=("$python" -B "$root/vendor/prepare.py" "$build_dir/galahad"
    --corrections "$corrections" --correction-code "$correction_code")
if $diff; then
    exec "${prepare[@]}" --diff
fi
require_gfortran
# Meson runs this too, but would bury its message.
"${prepare[@]}" >/dev/null

# Meson is always told of every variant, since it deletes the objects of those that it forgets.
configure() {
    "$python" -m mesonbuild.mesonmain setup --reconfigure "$build_dir" "$root" \
        -Dchecks=$debug -Ddebug=$debug -Doptimization=$optimization -Dlocal_cpu=$local_cpu \
        -Dcorrections="$corrections" -Dcorrection_code="$correction_code"
}

# One gfortran cannot read the modules of another, and Meson does not notice a change of compiler,
# such as `module load` makes.
compiler=$(describe_compiler) || true # Meson reports a compiler that does not run
if [[ -e $build_dir/compiler && $(<"$build_dir/compiler") != "$compiler" ]]; then
    echo "The compiler has changed, so everything is compiled again." >&2
    ninja -C "$build_dir" -t clean >/dev/null
    rm -f "$build_dir/meson-private/coredata.dat" "$build_dir/compiler"
fi

# gfortran does not touch a module file that is unchanged. Ninja's log knows that such a file is up
# to date, but Meson erases the fact, and its source would be compiled on every run.
ninja_log=$build_dir/.ninja_log
[[ ! -e $ninja_log ]] || cp "$ninja_log" "$ninja_log.kept"
if ! messages=$(configure 2>&1); then
    echo "$messages" >&2
    exit 1
fi
[[ ! -e $ninja_log.kept ]] || mv "$ninja_log.kept" "$ninja_log"
echo "$compiler" >"$build_dir/compiler"

suffix=so
[[ $(uname -s) != Darwin ]] || suffix=dylib
products=(text/libgalahad_presolve_text.{"$suffix",cffi} check/libgalahad_presolve_check.{"$suffix",cffi})
for engine in ${engines//,/ }; do
    for precision in ${precisions//,/ }; do
        for width in ${integers//,/ }; do
            products+=("libgalahad_presolve_${engine}_${precision}_$width".{"$suffix",cffi})
            [[ $engine != upstream ]] || products+=("reference_${precision}_$width")
        done
    done
done

echo "Compiling what has changed: $engines; $precisions precision; $integers-bit integers" >&2
ninja -C "$build_dir" --quiet ${jobs:+-j "$jobs"} "${products[@]/#/native/}" >&2

# Renaming leaves the old file whole for any process that has it loaded.
mkdir -p "$output"
for product in "${products[@]}"; do
    name=${product##*/}
    if ! cmp -s "$build_dir/native/$product" "$output/$name"; then
        cp "$build_dir/native/$product" "$output/.$name.$$"
        mv -f "$output/.$name.$$" "$output/$name"
    fi
done
echo "The libraries are in $output" >&2
