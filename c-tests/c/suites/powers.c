/* bigmul_pow and the bound on its size. */
#include <limits.h>

#include "harness.h"

static void check_power(job j, limb exponent) {
    j.exponent = exponent;
    check_and_free(j);
}

TEST(each_kind_to_small_exponents) {
    for (size_t n = 0; n <= unless_quick(40, 4); n = 3 * n + 1)
        for (kind k = 0; k < KINDS; k++)
            for (limb e = 0; e <= 17; e++) check_power(new_square_job(POW, n, k), e);
}

TEST(small_bases_to_large_exponents) {
    static const limb bases[] = {2, 3, 10, 255, 256, 0x100000001, LIMB_MAX};
    for (size_t i = 0; i < COUNT(bases); i++) {
        for (limb e = 31; e <= unless_quick(20000, 500); e = 3 * e + i % 3) {
            job j = new_square_job(POW, 1, ZERO);
            j.up[0] = bases[i];
            check_power(j, e);
        }
    }
}

TEST(zero_and_one_to_any_exponent) {
    for (size_t n = 1; n <= 3; n++) {
        check_power(new_square_job(POW, n, ZERO), LIMB_MAX);
        check_power(new_square_job(POW, n, ONE), LIMB_MAX);
    }
}

TEST(long_bases) {
    for (limb e = 2; e <= 7; e++)
        check_power(new_square_job(POW, unless_quick(5000, 200), RANDOM), e);
}

TEST(a_roomy_result_is_padded_with_zeros) {
    limb base[] = {3, 0}, r[21];
    fill_with(r, COUNT(r), POISON);
    CHECK_EQUAL(bigmul_pow(r, 20, base, 2, 40), BIGMUL_OK);
    CHECK_EQUAL(r[0], 12157665459056928801u);
    CHECK(is_filled_with(r + 1, 19, 0));
    CHECK_EQUAL(r[20], POISON);
}

TEST(the_bound_counts_bits_not_limbs) {
    limb base[] = {3, 0, 0};
    size_t rn;
    CHECK_EQUAL(bigmul_pow_size(&rn, base, 3, 64000), BIGMUL_OK);
    CHECK(1585 <= rn && rn <= 2002);
}
