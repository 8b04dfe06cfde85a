#!/bin/sh
# Tests the benchmark itself; asserts nothing about speed. Usage: run.sh BIGMUL-BENCH PEERS.so
# The benchmark is that of an unpacked tarball.
set -u
bench=$1 peers=$2 failures=0
bin=$(dirname "$bench")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
# For the peers that spoil bigmul's results.
for LIBBIGMUL in "$bin"/../lib/bigmul/libbigmul.*; do export LIBBIGMUL; done

fail() {
    printf 'FAILED: %s\n' "$@"
    failures=$((failures + 1))
}

# expect STATUS PATTERN ARGUMENT...: the pattern sees the output as one line, with | for newlines.
expect() {
    status=$1 pattern=$2
    shift 2
    output=$("$bench" --time 0.0001 "$@" 2>&1)
    if [ $? != "$status" ] || ! echo "$output" | tr '\n' '|' | grep -Eq -e "$pattern"; then
        fail "$*
expected status $status and /$pattern/ in:
$output"
    fi
}

# expect_rows 'NAME...' SHAPE
expect_rows() {
    expect 0 "[|]limbs,[^|]*[|]$(printf '%s,[^|]*[|]' $1)\$" --csv "$2"
}

expect_rows '16 32 64 100' 16..1e2
expect_rows '1 4 7 8' 1..8+3
expect_rows 'sqr:10 sqr:15 sqr:20' sqr:10..20:1.5
expect_rows '32x2 32x4' '2..4x2^5'
expect_rows '20x2 40x4' 20..40/10

expect 0 'Usage.*Modes' --help
for shape in 0 0x30 1.5 12x 8..4 1..9:1 1..9+0 1e99 sqr:3x4 5/0 ten; do
    expect 2 'bad shape' "$shape"
done
expect 2 'unknown option' --fast
expect 2 'unknown mode' --mode fast
expect 2 'unknown algorithm.*karatsuba' --algorithm fast 1
expect 2 'needs a value' 1 --peer
expect 2 'LIB:SYMBOL' --peer "$peers" 1
expect 2 'needs --algorithm' --cutoff 4 1
expect 2 'takes numbers' --algorithm ntt --cutoff -1 1
expect 2 'takes seconds' --time 0
expect 2 'takes no --peer' --mode threads --peer "$peers:right"
expect 1 'cannot load' --peer "$peers.absent:right" 1
expect 1 'absent' --peer "$peers:absent" 1

expect 0 'GMP: none.*mine_ns,lead_ratio' --csv --gmp none --peer "mine=$peers:right" 9x4 sqr:5
for mode in speed first-call; do
    expect 1 'WRONG PRODUCT from one_bit_off at 9x4' --mode $mode --peer "$peers:one_bit_off" 9x4
    expect 1 'WRONG PRODUCT from idle at 9x4' --mode $mode --peer "$peers:idle" 9x4
done

expect 0 'split/1_ns,split/4_ns,toom3/1_ns' --csv --algorithm split,toom3 --cutoff 1,4 20
expect 0 'exponent of auto: .* from 4 to 8' --mode race --time 0.01 4 8
for mode in race first-call products threads memory limit huge; do
    expect 0 '[|]300,.*[|]sqr:50,.*[|]70x20,' --csv --mode $mode 300 sqr:50 70x20
done

expect 2 'unknown operation' --operation guess
expect 2 'takes no --operation' --mode race --operation root
expect 2 'are for products' --mode memory --operation root --algorithm ntt
expect 2 'only a product' --operation root sqr:4
expect 0 '[|]divide,7,.*[|]root,7,.*[|]to-decimal,7,.*[|]from-decimal,7,.*[|]powm,7,' \
    --csv --mode operations --gmp none 7
for operation in divide divide-prepared root to-decimal from-decimal powm powm-even powm-65537 mersenne-mul \
    residue-sqr mersenne-sqr proth-sqr riesel-sqr divexact gcd gcdext invert jacobi; do
    expect 0 "[|]$operation,1,.*[|]$operation,61x2," --csv --operation $operation 1 61x2
    for mode in threads memory limit; do
        expect 0 '[|]300x2,' --csv --mode $mode --operation $operation 300x2
    done
done
for operation in divide root to-decimal from-decimal powm; do
    expect 1 'WRONG RESULT from GMP at 9' --gmp "$peers" --operation $operation 9
done

# In every timing mode a wrong result costs its own figure, and the run goes on.
limb='0x[0-9a-f]{16}'
for mode in speed race first-call memory; do
    expect 1 "from wrong_at_9 at 9 .random operands.: limb 0 of the product is $limb, not $limb[|].*[|]10," \
        --csv --mode $mode --peer "$peers:wrong_at_9" 8 9 10
    expect 1 'from changes_input at 9x4 .*changed its input: limb 1 of the first operand' \
        --mode $mode --peer "$peers:changes_input" 9x4
    expect 1 'crashes crashed at 9x4. It was called as @mul' --mode $mode --peer "$peers:crashes" 9x4
done
figure='[0-9][0-9.]*'
expect 1 "[|]9,[a-z]*,$figure,,$figure,$figure[|]10,[a-z]*,$figure,$figure,$figure," \
    --csv --gmp none --peer "$peers:wrong_at_9" --peer "$peers:right" 9 10
expect 1 "[|]9,[a-z]*,$figure,,$figure," \
    --csv --gmp none --peer "$peers:changes_input" --peer "$peers:right" 9

expect 0 "[|]4,[a-z]*,$figure,$figure,.*[|]10000000,[a-z]*,$figure,,.*right: too slow" \
    --csv --gmp none --peer "$peers:right"

# Mode "check".
check() {
    status=$1 pattern=$2 peer=$3
    shift 3
    expect "$status" "$pattern" --mode check --peer "$peers:$peer" "$@"
}
check 0 'right: right in all [0-9]{4} calls, at 7 shapes' right 1..3+1x1..3+1 sqr:9
check 0 'right in all' right --gmp none 600x5
check 1 'wrong_on_ones at 9x4 .u: all ones; v: all ones.: limb 1 of the product is 0x0{15}1, not 0x0{16}[|][^|]* at 5 .*WRONG in 4 of [0-9]+ calls, at 2 of 2 shapes' \
    wrong_on_ones 9x4 5
check 1 'v: digits 5555.: limb 2 of' wrong_on_fives 9x4
check 1 'at sqr:4 .*at 1 of 2 shapes' wrong_on_squares 4 sqr:4
check 1 'from idle at 4' idle 4
check 1 '[|]limbs,by,calls,wrong[|]8,wrong_at_9,[0-9]+,0[|].*[|]9,wrong_at_9,([0-9]+),\1[|]10,wrong_at_9,[0-9]+,0[|]' \
    wrong_at_9 --csv 8 9 10
while read -r peer words; do
    check 1 "from $peer at 9x4 [^|]*$words.*from $peer at 5 .*[|]right: right in all" \
        "$peer" --peer "$peers:right" 9x4 5
done <<'END'
reads_past it touched limb 4 of the second operand, which has 4
reads_before it touched limb -1 of the first operand
writes_past it touched limb 13 of the product, which has 13
changes_input it changed its input: it wrote to limb 1 of the first operand
crashes it crashed: Segmentation
quits it called exit.0.
END
check 1 'u: zero; v: zero.: it crashed: Abort.*all ones.: limb 3' has_two_faults 9x4
check 1 'hangs at 2 .*it did not return.*at 1 of 2 shapes' hangs 2 3
expect 0 'karatsuba/2: right in all.*toom3/2: right in all' \
    --mode check --algorithm karatsuba,toom3 --cutoff 2 20
expect 2 'needs a bigmul_modulus' --mode check --operation mersenne-mul

# Signatures.
expect 0 "[|]4,[a-z]*,$figure,$figure,,[^|]*[|]sqr:4,,$figure,$figure,$figure,[^|]*[|]9x4,[a-z]*,$figure,,,[|]" \
    --csv --gmp none --peer "$peers:right_n@mul_n" --peer "$peers:right_sqr@sqr" 4 sqr:4 9x4
for mode in race first-call memory check; do
    expect 0 'sqr:4' --csv --mode $mode --peer "$peers:right_n@mul_n" --peer "$peers:right_sqr@sqr" 4 sqr:4 9x4
done
check 1 'wrong_n at 4 .u: all ones.*at 1 of 1 shape' wrong_n@mul_n 4 9x4
check 1 'wrong_sqr at sqr:4 .u: all ones.: limb 1.*at 1 of 1 shape' wrong_sqr@sqr 4 sqr:4
expect 2 'takes none of these shapes, but only squares' --peer "$peers:right_sqr@sqr" 4..64
expect 2 'takes none of these shapes' --operation mullo 9x4
expect 2 'unknown signature' --peer "$peers:right@guess"
expect 2 'has the signature @sqrtrem, not @mul' --operation root --peer "$peers:right@mul"
expect 2 'takes no --peer' --operation mersenne-mul --peer "$peers:right"
expect 2 'only with an --operation' --mode operations --peer "$peers:right"

# Each wrong peer passes on random operands. bigmul's own functions serve as the right ones.
while read -r operation prefix signature words; do
    check 1 "WRONG RESULT from wrong_$signature at 9 [^|]*$words" "wrong_$signature@$signature" 9
    expect 0 "[|]$operation,9,.*,$figure,[^,]*,$figure[|]\$" --csv --peer "$peers:wrong_$signature@$signature" 9
    expect 0 '[|]9,' --csv --mode memory --peer "$peers:wrong_$signature@$signature" 9
    for gmp in '' '--gmp none'; do
        expect 0 'right in all' --mode check $gmp --operation "$operation" \
            --peer "$LIBBIGMUL:$prefix$signature" 1 2x1 5 14x2
    done
    expect 1 "WRONG RESULT from does_nothing at 9 [^|]*((limb|digit) 0 of|returned the length) .*[|]$operation,10," \
        --csv --operation "$operation" --peer "$peers:does_nothing" 9 10
done <<'END'
divide bigmul_mpn_ tdiv_qr limb 1 of the remainder
root bigmul_mpn_ sqrtrem it returned the length 1, not 0
to-decimal bigmul_mpn_ get_str nines.*digit 5 of the text is 8, not 9
from-decimal bigmul_mpn_ set_str number: all ones.: limb 1 of the number
powm bigmul_ powm limb [0-8] of the power
divexact bigmul_ divexact all ones.: limb 0 of the quotient
gcd bigmul_mpn_ gcd limb 0 of the gcd
gcdext bigmul_mpn_ gcdext limb 10 of the cofactor
invert bigmul_ invert all ones.: limb 0 of the inverse
jacobi bigmul_ jacobi it returned the length 2, not 1
mullo bigmul_mpn_ mullo_n all ones.: limb 8 of the result
mulhi bigmul_mpn_ mulhi_n all ones.: limb 0 of the result
middle bigmul_ mul_window all ones.: it returned the status 7
mulmod-bnm1 bigmul_ mulmod_bnm1 all ones.: limb 0 of the result
mulmod-bnp1 bigmul_ mulmod_bnp1 all ones.: limb 9 of the result
END
for operation in powm-even powm-65537; do
    expect 0 'bigmul: right in all' --mode check --operation $operation 1 3
done
for operation in mullo mulhi middle mulmod-bnm1 mulmod-bnp1; do
    for mode in threads limit; do
        expect 0 '[|]300,' --csv --mode $mode --operation $operation 300
    done
done
expect 1 'WRONG RESULT from __gmpz_powm at 3' --peer "$peers:__gmpz_powm@mpz_powm" 3
if "$bench" --time 0.0001 --gmp libgmp.so.10 1 >/dev/null 2>&1; then
    for peer in __gmpn_mul __gmpn_mul_n@mul_n __gmpn_tdiv_qr@tdiv_qr __gmpn_sqrtrem@sqrtrem \
        __gmpn_get_str@get_str __gmpn_set_str@set_str __gmpz_powm@mpz_powm __gmpn_gcd@gcd \
        __gmpn_gcdext@gcdext __gmpz_invert@mpz_invert __gmpz_jacobi@mpz_jacobi \
        __gmpn_divexact@mpn_divexact; do
        expect 0 'right in all' --mode check --gmp none --peer "libgmp.so.10:$peer" 1 4 40x1
    done
fi

# General Toom.
expect 0 "toom:5x3_ns,toom:16_ns.*[|]100x60,$figure,$figure" --csv --algorithm toom:5x3,toom:16 100x60
expect 0 'toom:5x3: right in all' --mode check --algorithm toom:5x3 50x30
for name in toom: toom:1 toom:17 toom:3x toom:3x4x5 toom:-3; do
    expect 2 'toom:K' --algorithm $name 20
done
expect 2 'takes no --cutoff' --algorithm toom:5 --cutoff 4 20

# Crossovers. crossings.c tries the method on noisy curves.
set -- --gmp none --peer "a=$peers:slow_when_long" --peer "b=$peers:slow_when_short"
expect 0 'crossover of a and b: near (1[6-9]|2[0-9]|3[0-2]); a is faster up to 16, and b from 32[|]' "$@" 4..128
expect 0 'up to sqr:16, and b from sqr:32[|]# crossover of a and b: none from 50x2 to 50x16; a wins 0 of 4 rows, and b 4' \
    "$@" --csv sqr:4..128 50x2..16
expect 0 'crossover of karatsuba and toom3: ' --algorithm karatsuba,toom3 20..160
expect 0 'crossover of karatsuba and toom3: ' --mode race --time 0.01 --algorithm karatsuba,toom3 20..160
expect 0 'crossover of bigmul and wrong_sqrtrem: ' --peer "$peers:wrong_sqrtrem@sqrtrem" 4..32

# expect_plot WORDS ARGUMENT...
expect_plot() {
    words=$1
    shift
    rm -f "$work/my plot.svg"
    expect 0 '[ x]16 ' --plot "$work/my plot.svg" "$@"
    tr '\n' ' ' <"$work/my plot.svg" | grep -Eq "^<svg.*$words" || fail "no /$words/ in the plot of $*"
}
expect_plot 'Time of one product.* mine ' --gmp none --peer "mine=$peers:right" 4..16
expect_plot 'exponent.*toom:3' --mode race --time 0.01 --algorithm karatsuba,toom:3 4..16
expect_plot 'shorter operand' --gmp none 99x4..16
expect_plot 'Time of mulhi' --operation mulhi 4..16
expect_plot ' mine ' --mode first-call --peer "mine=$peers:right" 4..16
if "$bench" --time 0.0001 1 | grep -q '^GMP: [0-9]'; then
    expect_plot 'multiple of GMP.* mine ' --peer "mine=$peers:right" 4..16
    expect_plot 'multiple of GMP.*root: N' --operation root 4..16
fi
expect 2 'takes no --plot' --mode memory --plot "$work/plot.svg"
expect 1 '^bigmul-bench: cannot write[^|]*[|]$' --plot "$work/absent/plot.svg" 1

# The other programs, and the benchmark away from them.
"$bin/bigmul-tune" --help | grep -q '^Usage: bigmul-tune' || fail 'bigmul-tune --help'
"$bench" --time 0.0001 --csv --gmp none 4..16 >"$work/times.csv"
"$bin/bigmul-plot" race "$work/times.csv" "$work/times.svg" && [ -s "$work/times.svg" ] || fail bigmul-plot
cp "$bench" "$work/alone"
bench=$work/alone
expect 1 'libbigmul.* is missing; --library' 1
expect 0 'bigmul' --library "$LIBBIGMUL" 1
expect 1 'plot needs .*bigmul-plot' --library "$LIBBIGMUL" --plot "$work/plot.svg" 1
cp "$peers" "$work/libmine.so"
cd "$work" && expect 0 'right' --library "$LIBBIGMUL" --peer libmine.so:right 1

[ $failures = 0 ] && echo "the benchmark's own tests passed"
