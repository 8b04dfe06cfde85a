#!/bin/sh
# Usage: clean-archive.sh RAW.a CLEAN.a
#
# Cargo's archive carries all of Rust's runtime as global symbols: they clash with other Rust
# libraries, and its `sqrt` replaces libm's. This makes an archive of one object, whose only global
# symbols are those that the shared library exports.
set -eu

[ $# -eq 2 ] || { echo "usage: $0 RAW.a CLEAN.a" >&2; exit 2; }
raw=$1 clean=$2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
object=$work/$(basename "$raw" .a).o

# The exports are found by name, since some targets have no shared library to ask.
case $raw in
  *_gmp.a) names='^__gmpn_|^__gmon_start__$' ;;
  *) names=^bigmul_ ;;
esac
"${NM:-nm}" --extern-only --defined-only "$raw" 2>"$work/errors" |
  awk -v names="$names" '$2 == "T" && $3 ~ names { print $3 }' >"$work/exports"
[ -s "$work/exports" ] || { cat "$work/errors"; echo "$0: $raw exports nothing"; exit 1; } >&2
sed 's/^/--undefined=/' "$work/exports" >"$work/roots"

# Fit for a shadow stack, as build.rs explains. The ELF machine number of x86-64 is 62.
marks=
"${AR:-ar}" p "$raw" "$("${AR:-ar}" t "$raw" | sed -n 1p)" >"$work/member"
[ "$(od -An -j18 -N1 -tu1 "$work/member" | tr -d ' ')" != 62 ] || marks="-z shstk"

# Section groups are dissolved, or the final link could drop one whose symbols are now local.
"${LD:-ld}" -r --gc-sections --force-group-allocation --strip-debug $marks \
  @"$work/roots" -o "$object" "$raw"
# A program built with -pg has a __gmon_start__ of its own. One that calls GMP's internal
# __gmpn_bc_set_str gets the __gmpn_set_str of the same object, and __gmpn_jacobi_n likewise shares
# one with a table. A fat GMP has __gmpn_gcd_1 and __gmpn_divexact_1 beside its sums and rows.
"${OBJCOPY:-objcopy}" --keep-global-symbols="$work/exports" --strip-unneeded \
  --weaken-symbol=__gmon_start__ --weaken-symbol=__gmpn_set_str --weaken-symbol=__gmpn_jacobi_n \
  --weaken-symbol=__gmpn_gcd_1 --weaken-symbol=__gmpn_divexact_1 \
  --remove-section=.llvmbc --remove-section=.llvmcmd --remove-section=.llvm_addrsig "$object"
rm -f "$clean"
"${AR:-ar}" rcsD "$clean" "$object"
