/* The harness's kinds, and a few more. No other file includes its header, whose names clash with
 * the benchmark's. */
#include "kinds.h"

#include "../../c-tests/c/support/operands.h"

#include <stdio.h>
#include <stdlib.h>

/* Thirds of B^n - 1 strain an exact division by 3, and B^n / 2 + 1 the estimate of a quotient. */
enum { ONE_THIRD = KINDS, TWO_THIRDS, END_BITS, ALL_KINDS };

const int KIND_COUNT = ALL_KINDS, RANDOM_KIND = RANDOM;

const char *name_of_kind(int k) {
    static const char *const NAMES[] = {"digits 5555", "digits aaaa", "top and bottom bits"};
    return k < KINDS ? kind_name((kind)k) : NAMES[k - KINDS];
}

bool are_paired(int first, int second) {
    return first == second || first == RANDOM || second == RANDOM || first == ALL_ONES ||
           second == ALL_ONES;
}

void seed_kinds(limb seed) { seed_random(seed); }

void fill_kind(limb *limbs, size_t count, int k) {
    switch (k) {
    case ONE_THIRD: fill_with(limbs, count, LIMB_MAX / 3); break;
    case TWO_THIRDS: fill_with(limbs, count, LIMB_MAX / 3 * 2); break;
    case END_BITS: fill(limbs, count, TOP_BIT), limbs[0] |= 1; break;
    default: fill(limbs, count, (kind)k);
    }
}

void fill_kind_to_top(limb *limbs, size_t count, int k) {
    fill_kind(limbs, count, k);
    if (!limbs[count - 1]) limbs[count - 1] = 1;
}

/* What the harness's CHECK calls. */
void fail_at(const char *file, int line, const char *format, ...) {
    (void)format;
    fprintf(stderr, "bigmul-bench: a check failed at %s:%d\n", file, line);
    abort();
}
