#!/bin/sh
# Usage: clean-archive.sh RAW.a SHARED.so CLEAN.a
#
# Cargo's archive carries all of Rust's runtime as global symbols: they clash with other Rust
# libraries, and its `sqrt` replaces libm's. This makes an archive of one object, whose only global
# symbols are those that the shared library exports.
set -eu

[ $# -eq 3 ] || { echo "usage: $0 RAW.a SHARED.so CLEAN.a" >&2; exit 2; }
raw=$1 shared=$2 clean=$3
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
object=$work/$(basename "$raw" .a).o

"${NM:-nm}" --dynamic --defined-only "$shared" | awk '{ print $3 }' >"$work/exports"
[ -s "$work/exports" ] || { echo "$0: $shared exports nothing" >&2; exit 1; }
sed 's/^/--undefined=/' "$work/exports" >"$work/roots"

# Section groups are dissolved, or the final link could drop one whose symbols are now local.
"${LD:-ld}" -r --gc-sections --force-group-allocation --strip-debug \
  @"$work/roots" -o "$object" "$raw"
"${OBJCOPY:-objcopy}" --keep-global-symbols="$work/exports" --strip-unneeded \
  --remove-section=.llvmbc --remove-section=.llvmcmd --remove-section=.llvm_addrsig "$object"
rm -f "$clean"
"${AR:-ar}" rcsD "$clean" "$object"
