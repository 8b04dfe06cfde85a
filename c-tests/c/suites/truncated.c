/* The low and the high half of a product. */
#include "harness.h"

static void check_halves(job j) {
    limb *product = reference_mul(j.up, j.un, j.vp, j.vn);
    j.operation = MPN_MULLO_N;
    check_job_against(&j, product);
    j.operation = MPN_MULHI_N;
    check_job_against(&j, product + j.un);
    free(product);
    free_job(&j);
}

/* Chooses v so that u v = target modulo B^n, a limb at a time. */
static job with_low_half(size_t n, kind target) {
    job j = new_job(MPN_MULHI_N, n, n, RANDOM, ZERO);
    j.v_is = "chosen for the low half";
    j.up[0] |= 1;
    limb inverse = j.up[0], *rest = new_operand(n, target);
    for (int step = 0; step < 5; step++) inverse *= 2 - j.up[0] * inverse;
    for (size_t i = 0; i < n; i++) {
        j.vp[i] = rest[i] * inverse;
        reference_submul_1(rest + i, j.up, n - i, j.vp[i]);
    }
    free(rest);
    return j;
}

static size_t next_length(size_t n) {
    return n + (options.quick ? 1 + n / 4 : n < 300 ? 1 : n / 5);
}

TEST(every_length) {
    for (size_t n = 1; n <= unless_quick(40000, 1200); n = next_length(n)) {
        check_halves(new_job(MUL, n, n, RANDOM, RANDOM));
        check_halves(new_job(MUL, n, n, ALL_ONES, ALL_ONES));
        check_halves(new_job(MUL, n, n, random_kind(), LONG_RUNS));
        check_halves(new_square_job(MUL, n, random_kind()));
    }
}

/* Here the least error in the dropped half changes the kept one. */
TEST(low_halves_of_all_ones_and_nearly_all_zeros) {
    for (size_t n = 1; n <= unless_quick(6000, 600); n = next_length(n)) {
        check_halves(with_low_half(n, ALL_ONES));
        check_halves(with_low_half(n, ONE));
        check_halves(with_low_half(n, HIGH_HALF_ZERO));
        check_halves(new_job(MUL, n, n, LOW_HALF_ZERO, LOW_HALF_ZERO));
    }
}
