#!/bin/sh
# Tests the benchmark itself; asserts nothing about speed. Usage: run.sh BIGMUL-BENCH PEERS.so
set -u
bench=$1 peers=$2 failures=0

# expect STATUS PATTERN ARGUMENT...: the pattern sees the output as one line, with | for newlines.
expect() {
    status=$1 pattern=$2
    shift 2
    output=$("$bench" --time 0.0001 "$@" 2>&1)
    if [ $? != "$status" ] || ! echo "$output" | tr '\n' '|' | grep -Eq -e "$pattern"; then
        printf 'FAILED: %s\nexpected status %s and /%s/ in:\n%s\n' "$*" "$status" "$pattern" "$output"
        failures=$((failures + 1))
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
for operation in divide divide-prepared root to-decimal from-decimal powm powm-even powm-65537 mersenne-mul; do
    expect 0 "[|]$operation,1,.*[|]$operation,61x2," --csv --operation $operation 1 61x2
    for mode in threads memory limit; do
        expect 0 '[|]300x2,' --csv --mode $mode --operation $operation 300x2
    done
done
for operation in divide root to-decimal from-decimal powm; do
    expect 1 'WRONG RESULT from GMP at 9' --gmp "$peers" --operation $operation 9
done

[ $failures = 0 ] && echo "the benchmark's own tests passed"
