#!/usr/bin/env bash
# Runs the driver and lint tests on conda-forge's Yosys, Verilator and Icarus, which are newer than Debian's.
# Usage: [DCTGEN_TOOLS=DIR] scripts/test-current-tools.sh [vitest's arguments]
# DIR is a conda environment, made if it is not there and kept. Without it, a temporary one is made.
set -euo pipefail
cd "$(dirname "$0")/.."

say() { echo "current tools: $*" >&2; }

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
prefix=${DCTGEN_TOOLS:-$scratch/env}
[[ $prefix == /* ]] || prefix=$OLDPWD/$prefix

if [[ ! -d $prefix/conda-meta ]]; then
  if ! command -v micromamba >/dev/null; then
    say 'skipped, as there is no micromamba on PATH.'
    # Whoever names an environment expects the tests to run.
    [[ -z ${DCTGEN_TOOLS:-} ]] && exit 0
    say "$prefix is no conda environment."
    exit 2
  fi
  micromamba create -y -q -p "$prefix" --override-channels -c conda-forge yosys verilator iverilog
fi

# The environment also holds Perl, Python, make and more, which must not hide the system's.
mkdir "$scratch/bin"
programs=(yosys verilator iverilog vvp)
for program in "${programs[@]}"; do
  if [[ ! -x $prefix/bin/$program ]]; then
    say "$prefix has no $program."
    exit 2
  fi
  ln -s "$prefix/bin/$program" "$scratch/bin/"
done
# Verilator's makefiles name conda's compiler, by names that hide nothing.
for program in "$prefix"/bin/*-conda-*; do
  [[ ! -x $program ]] || ln -s "$program" "$scratch/bin/"
done
export PATH=$scratch/bin:$PATH
# These would send the programs to another installation's files.
unset VERILATOR_ROOT VERILATOR_BIN

# test/support/current-tools.ts stops the run unless the drivers find these very programs.
DCTGEN_TOOLS=$prefix npx vitest run --project tools "$@"
