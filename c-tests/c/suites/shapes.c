/* Lengths: empty, lopsided, near powers of two, and overlapping. Small ones are in guard_pages.c.
 */
#include "harness.h"

static void check_shape(size_t un, size_t vn) {
    job j = new_job(MUL_WITH, un, vn, RANDOM, RANDOM);
    check_with_every_algorithm(&j);
    free_job(&j);
}

TEST(empty_operands) {
    static const size_t lengths[] = {0, 1, 5, 1000};
    for (size_t i = 0; i < COUNT(lengths); i++) {
        for (operation op = 0; op <= MPN_MUL; op++) {
            for (int algorithm = 0; algorithm < (op == MUL_WITH ? algorithm_count() : 1);
                 algorithm++) {
                job j = new_job(op, lengths[i], 0, RANDOM, RANDOM),
                    swapped = new_job(op, 0, lengths[i], RANDOM, RANDOM);
                j.algorithm = swapped.algorithm = algorithm;
                check_and_free(j);
                check_and_free(swapped);
            }
        }
    }
}

TEST(near_powers_of_two) {
    for (size_t n = 128; n <= unless_quick(1 << 14, 256); n *= 2) {
        check_shape(n - 1, n);
        check_shape(n, n);
        check_shape(n + 1, n);
        check_shape(n + 1, n + 1);
    }
}

/* Each method splits only some ratios its own way; these are on and beside the borders. */
TEST(ratios) {
    static const size_t sixths[] = {7, 8, 9, 10, 12, 15, 18, 24, 43, 200};
    for (size_t vn = 12; vn <= unless_quick(1500, 60); vn *= 5)
        for (size_t i = 0; i < COUNT(sixths); i++)
            for (size_t un = vn * sixths[i] / 6 - 1; un <= vn * sixths[i] / 6 + 1; un++)
                check_shape(un, vn);
}

TEST(long_by_short) {
    for (size_t vn = 1; vn <= unless_quick(3000, 300); vn += 1 + vn * unless_quick(1, 6) / 2) {
        size_t un = random_between(1, 2) * unless_quick(20000, 1000) + random_size(1000);
        check_and_free(new_job(MPN_MUL, un, vn, RANDOM, RANDOM));
        check_and_free(new_job(MUL, vn, un, ALL_ONES, ALL_ONES));
    }
}

TEST(large_products) {
    for (size_t n = unless_quick(50000, 2000); n <= unless_quick(450000, 6000); n *= 3)
        check_shape(n + 1, n - n / 8);
}

TEST(inputs_may_overlap_each_other) {
    for (size_t n = 2; n <= unless_quick(5000, 200); n = 2 * n + 1) {
        limb *p = new_operand(2 * n, RANDOM);
        job jobs[] = {
            job_on(MUL_WITH, p, n, p, n - 1), /* the same pointer, yet no square */
            job_on(MUL_WITH, p, n / 2, p, n),
            job_on(MUL_WITH, p, n, p + 1, n),
            job_on(MUL_WITH, p + n / 2, n, p, 2 * n),
        };
        for (size_t i = 0; i < COUNT(jobs); i++) {
            check_with_every_algorithm(&jobs[i]);
            for (operation op = 0; op < MPN_SQR; op++) {
                job j = job_on(op, jobs[i].up, jobs[i].un, jobs[i].vp, jobs[i].vn);
                if (j.un == j.vn || !needs_equal_lengths(op)) check_job(&j);
            }
        }
        free(p);
    }
}

TEST(mpn_mul_by_one_limb_in_place) {
    for (size_t n = 1; n <= 2000; n += 1 + n / 40) {
        job j = new_job(MPN_MUL, n, 1, random_kind(), RANDOM);
        limb *expected = expected_result(&j), *rp = new_result(&j);
        memcpy(rp, j.up, n * sizeof(limb));
        CHECK_EQUAL(bigmul_mpn_mul(rp, rp, n, j.vp, 1), expected[n]);
        compare_result(&j, rp, expected);
        free_result(&j, rp);
        free(expected);
        free_job(&j);
    }
}
