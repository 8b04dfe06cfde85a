#!/bin/sh
# Usage: run-suites.sh LIBRARY GMP_BUILD MPFR_BUILD
#
# Runs GMP's mpn, mpz, mpq and mpf tests and MPFR's tests with LIBRARY preloaded. One tree may be left empty.
set -eu

library=$1 gmp=$2 mpfr=$3
make=${MAKE:-make}

fail() {
  echo "make test-gmp-suites: $*" >&2
  exit 1
}

[ -n "$gmp$mpfr" ] || fail "set GMP_BUILD, MPFR_BUILD or both to a directory where that library was built"
[ -z "$gmp" ] || [ -f "$gmp/.libs/libgmp.so" ] || fail "no shared GMP has been built in '$gmp'"
[ -z "$mpfr" ] || [ -f "$mpfr/src/.libs/libmpfr.so" ] || fail "no shared MPFR has been built in '$mpfr'"

# The loader splits LD_PRELOAD at spaces, so it is given a link whose path has none.
links=$(mktemp -d)
trap 'rm -rf "$links"' EXIT
ln -s "$library" "$links/"
library=$links/${library##*/}

# suite DIRECTORY WITNESS: the log of the test WITNESS must show that its calls reached us.
suite() {
  "$make" -s -C "$1" check LOG_COMPILER="env LD_PRELOAD=$library"
  "$make" -s -C "$1" check TESTS="$2" TEST_SUITE_LOG=witness.log \
    LOG_COMPILER="env BIGMUL_STATS=1 LD_PRELOAD=$library" >/dev/null
  grep -q '^bigmul: .* products in ' "$1/$2.log" || fail "the tests in '$1' do not reach bigmul"
}

if [ -n "$gmp" ]; then
  "$make" -s -C "$gmp/tests" libtests.la
  suite "$gmp/tests/mpn" t-mulmod_bnm1
  suite "$gmp/tests/mpz" dive
  suite "$gmp/tests/mpq" t-get_d
  suite "$gmp/tests/mpf" t-sqrt
fi
[ -z "$mpfr" ] || suite "$mpfr/tests" tconst_pi
