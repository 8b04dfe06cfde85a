/* Any range of a product's limbs. */
#include "harness.h"

static void check_window(job *j, const limb *product, size_t from, size_t count) {
    j->from = from;
    j->count = count;
    check_job_against(j, product + from);
}

static void check_every_window(job j) {
    limb *product = reference_mul(j.up, j.un, j.vp, j.vn);
    for (size_t from = 0; from <= j.un + j.vn; from++)
        for (size_t count = 0; count <= j.un + j.vn - from; count++)
            check_window(&j, product, from, count);
    free(product);
    free_job(&j);
}

TEST(every_window_of_short_products) {
    for (size_t un = 0; un <= unless_quick(50, 12); un += 1 + un / 6) {
        check_every_window(new_square_job(MUL_WINDOW, un, RANDOM));
        for (size_t vn = 0; vn <= unless_quick(50, 12); vn += 1 + vn / 2) {
            check_every_window(new_job(MUL_WINDOW, un, vn, RANDOM, RANDOM));
            check_every_window(new_job(MUL_WINDOW, un, vn, ALL_ONES, random_kind()));
        }
    }
}

/* The middle, its neighbours, both ends, and some anywhere. */
static void check_some_windows(job j) {
    limb *product = reference_mul(j.up, j.un, j.vp, j.vn);
    size_t len = j.un + j.vn, shorter = MIN(j.un, j.vn);
    check_window(&j, product, shorter, len - 2 * shorter + 1);
    check_window(&j, product, shorter - random_size(shorter / 4), len - 2 * shorter + 9);
    for (size_t round = 0; round < (len < 100000 ? 4 : 1); round++) {
        size_t from = random_between(0, len - 1), count = random_size(len);
        check_window(&j, product, from, MIN(count, len - from));
        check_window(&j, product, round % 2 ? len - count : 0, count);
    }
    free(product);
    free_job(&j);
}

TEST(windows_of_longer_products) {
    for (size_t n = 30; n <= unless_quick(30000, 1500); n += n / unless_quick(9, 2)) {
        check_some_windows(new_job(MUL_WINDOW, 2 * n, n, RANDOM, RANDOM));
        check_some_windows(new_job(MUL_WINDOW, n, n + random_size(3 * n), random_kind(), random_kind()));
        check_some_windows(new_square_job(MUL_WINDOW, n, random_word() % 2 ? RANDOM : ALL_ONES));
    }
}

HOST_TEST(the_middle_of_a_product_past_the_complex_fft) {
    if (options.quick) skip("it is too long for an emulator");
    check_some_windows(new_job(MUL_WINDOW, 430000, 215001, RANDOM, options.workers > 1 ? ALL_ONES : RANDOM));
}

TEST(a_window_past_the_end_is_refused) {
    static const size_t windows[][2] = {{0, 8}, {7, 1}, {8, 0}, {SIZE_MAX, 2}, {2, SIZE_MAX}};
    limb u[4] = {1, 2, 3, 4}, r[8];
    fill_with(r, COUNT(r), POISON);
    for (size_t i = 0; i < COUNT(windows); i++)
        CHECK_EQUAL(bigmul_mul_window(r, windows[i][0], windows[i][1], u, 4, u, 3),
                    BIGMUL_ERROR_INVALID_ARGUMENT);
    CHECK_EQUAL(bigmul_mul_window(NULL, 1, 1, u, 4, u, 3), BIGMUL_ERROR_NULL_POINTER);
    CHECK_EQUAL(bigmul_mul_window(r, 1, 1, NULL, 4, u, 3), BIGMUL_ERROR_NULL_POINTER);
    CHECK_EQUAL(bigmul_mul_window(r, 1, 2, r + 1, 4, u, 3), BIGMUL_ERROR_OVERLAP);
    CHECK_EQUAL(bigmul_mul_window(r, 1, 1, u, BIGMUL_MAX_LIMBS, u, 3), BIGMUL_ERROR_TOO_LARGE);
    CHECK_EQUAL(bigmul_mul_window(NULL, 7, 0, u, 4, u, 3), BIGMUL_OK);
    CHECK(is_filled_with(r, COUNT(r), POISON));
}
