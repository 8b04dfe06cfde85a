#!/bin/sh
# Usage: clean-archive.sh RAW.a CLEAN.a
#
# Cargo's archive carries all of Rust's runtime as global symbols: they clash with other Rust
# libraries, and its `sqrt` replaces libm's. This makes an archive of one object, whose only global
# symbols are those that the shared library exports, and for GMP a few that only a static link
# needs.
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
# These yield to another definition, which a link may bring in with a symbol that we lack. A program
# built with -pg has a __gmon_start__ of its own. __gmpn_set_str shares an object with
# __gmpn_bc_set_str, and __gmpn_jacobi_n with a table. A fat GMP has all its loops in one, and what
# lies beside each loop and __gmpn_mul_fft depends on the CPU and the version. The list may
# not be empty.
loops='(add|sub)?mul_1c?|(add|sub)_nc?|[lr]shift|copy[id]|com|(preinv_)?divrem_1|mod_1|redc_[12]'
grep -Ex "__gmon_start__|__gmpn_(set_str|jacobi_n|gcd_1|divexact_1|mul_fft|fft_.*|$loops)" \
  "$work/exports" >"$work/weak" || echo __gmon_start__ >"$work/weak"
"${OBJCOPY:-objcopy}" --keep-global-symbols="$work/exports" --weaken-symbols="$work/weak" \
  --strip-unneeded \
  --remove-section=.llvmbc --remove-section=.llvmcmd --remove-section=.llvm_addrsig "$object"
rm -f "$clean"
"${AR:-ar}" rcsD "$clean" "$object"
