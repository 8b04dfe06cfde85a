/* Products modulo B^n - 1 and B^n + 1. */
#include "harness.h"

static void check_both_moduli(size_t n, job j) {
    j.modulus = n;
    j.operation = MULMOD_BNM1;
    check_job(&j);
    j.operation = MULMOD_BNP1;
    check_and_free(j);
}

/* In n + 1 limbs: B^n + offset, which is -1 or 0 modulo B^n + 1. */
static void fill_past_modulus(limb *p, size_t n, limb offset) {
    fill_with(p, n, 0);
    p[0] = offset;
    p[n] = 1;
}

static void check_modulus(size_t n) {
    size_t un = random_size(3 * n), vn = random_size(3 * n);
    check_both_moduli(n, new_job(MUL, n, n, RANDOM, RANDOM));
    check_both_moduli(n, new_job(MUL, un, vn, RANDOM, random_kind()));
    check_both_moduli(n, new_square_job(MUL, n, random_kind()));
    /* A multiple of B^n - 1 must come out as 0. All ones also makes the largest coefficients, of
     * both signs. */
    check_both_moduli(n, new_job(MUL, n, n, ALL_ONES, n % 2 ? RANDOM : ALL_ONES));
    if (n > 5000) return;
    check_both_moduli(n, new_job(MUL, n, n, LOW_HALF_ONES, TOP_BIT));

    for (int variant = 0; variant < 4; variant++) {
        job j = new_job(MUL, n + 1, n + 1, ZERO, variant == 0 ? ONE : RANDOM);
        j.u_is = "about B^n";
        fill_past_modulus(j.up, n, variant == 3);
        if (variant == 2) fill_past_modulus(j.vp, n, 0);
        check_both_moduli(n, j);
    }

    /* Reduced operands whose product is B^n, and others whose product is B^n - 1. */
    job j = new_job(MUL, n, n, TOP_BIT, ZERO);
    j.vp[0] = 2;
    check_both_moduli(n, j);
    if (n % 2) return;
    j = new_job(MUL, n / 2 + 1, n / 2, ZERO, ALL_ONES);
    fill_past_modulus(j.up, n / 2, 1);
    check_both_moduli(n, j);
}

TEST(every_small_modulus) {
    for (size_t n = 1; n <= unless_quick(300, 40); n++) check_modulus(n);
}

TEST(suggested_moduli_and_their_neighbours) {
    for (size_t n = 300; n <= unless_quick(30000, 500); n += n / 2) {
        check_modulus(bigmul_mulmod_bnm1_next_size(n));
        check_modulus(bigmul_mulmod_bnp1_next_size(n));
        check_modulus(bigmul_mulmod_bnm1_next_size(n) + 1);
    }
}

TEST(each_kind) {
    for (size_t n = 16; n <= unless_quick(4096, 256); n *= 4)
        for (kind k = 0; k < KINDS; k++) check_both_moduli(n, new_job(MUL, n, n, k, k));
}

TEST(suggested_sizes_are_monotone_and_close) {
    size_t (*const next_sizes[])(size_t) = {bigmul_mulmod_bnm1_next_size,
                                            bigmul_mulmod_bnp1_next_size};
    for (size_t i = 0; i < COUNT(next_sizes); i++) {
        size_t previous = 0;
        for (size_t n = 1; n < (size_t)1 << 32; n += 1 + n / unless_quick(1000, 20)) {
            size_t size = next_sizes[i](n);
            CHECK_THAT(n <= size && size < 2 * n && previous <= size, "%zu suggests %zu, after %zu",
                       n, size, previous);
            previous = size;
        }
    }
}
