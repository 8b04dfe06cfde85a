/* Under a limit a call stays within it, or is refused. */
#include "harness.h"

static bool succeeds_within(size_t limit, const job *j, const limb *expected) {
    check_heap_is_returned();
    bigmul_set_memory_limit(limit);
    bool succeeded = check_job_or_refusal(j, expected);
    CHECK_THAT(heap.peak_bytes <= limit, "took %zu bytes under a limit of %zu",
               (size_t)heap.peak_bytes, limit);
    if (j->operation == MUL && j->up != j->vp) {
        size_t bytes = 0;
        CHECK_EQUAL(bigmul_working_memory(&bytes, j->un, j->vn),
                    succeeded ? BIGMUL_OK : BIGMUL_ERROR_OUT_OF_MEMORY);
        CHECK(heap.peak_bytes <= bytes && bytes <= limit);
    }
    bigmul_set_memory_limit(0);
    return succeeded;
}

HOST_TEST(leaner_plans_down_to_half_the_product) {
    size_t n = unless_quick(large_limbs(), 4000);
    job jobs[] = {
        new_job(MUL, n, n - 7, RANDOM, RANDOM),
        new_square_job(MUL, n, ALL_ONES),
        new_job(MUL, n / 8, 2 * n, DIGITS_8000, DIGITS_8000),
    };
    use_host_allocator();
    for (size_t i = 0; i < COUNT(jobs); i++) {
        limb *expected = expected_result(&jobs[i]);
        size_t product = result_limbs(&jobs[i]) * sizeof(limb);
        for (size_t limit = 4 * product; limit >= product / 2; limit /= 2)
            CHECK_THAT(succeeds_within(limit, &jobs[i], expected), "refused under a limit of %zu",
                       limit);
        succeeds_within(product / 16, &jobs[i], expected);
        succeeds_within(1, &jobs[i], expected);
    }
}

static bigmul_modulus *uncounted_handle(const job *j) {
    bigmul_modulus *handle;
    CHECK_EQUAL(bigmul_set_allocator(NULL, NULL), BIGMUL_OK);
    CHECK_EQUAL(bigmul_modulus_new(&handle, j->vp, j->vn), BIGMUL_OK);
    use_host_allocator();
    return handle;
}

/* A prepared operand or modulus is kept between calls, so it is the working memory of none. */
static void check_under_limits(const job *given) {
    if (!reports_failure(given->operation) || given->operation == MUL_PREPARED) return;
    job j = *given;
    bigmul_modulus *handle = takes_handle(j.operation) ? uncounted_handle(&j) : NULL;
    j.handle = handle;
    limb *expected = expected_result(&j);
    if (j.operation >= PRODUCTS) CHECK(succeeds_within(sufficient_memory(&j), &j, expected));
    succeeds_within(2 * (j.un + j.vn) * sizeof(limb), &j, expected);
    succeeds_within(1, &j, expected);
    bigmul_modulus_free(handle);
    free(expected);
}

TEST(every_operation_keeps_to_the_limit) {
    use_host_allocator();
    tour(check_under_limits);
}

static void check_unchecked_under_limit(const job *j) {
    if (reports_failure(j->operation)) return;
    limb *expected = expected_result(j);
    CHECK(succeeds_within(sufficient_memory(j), j, expected));
    free(expected);
}

HOST_TEST(mpn_functions_take_leaner_plans) {
    use_host_allocator();
    tour(check_unchecked_under_limit);
}

/* Within a thirty-second. */
static size_t least_limit(const job *j) {
    limb *expected = expected_result(j);
    size_t limit = 1;
    while (!succeeds_within(limit, j, expected)) limit += 1 + limit / 32;
    free(expected);
    return limit;
}

TEST(the_memory_of_a_short_quotient_follows_its_own_length) {
    size_t dn = unless_quick(200000, 20000);
    use_host_allocator();
    for (size_t qn = 3; qn < 400; qn *= 3) {
        job j = new_job(DIVREM, dn + qn, dn, RANDOM, RANDOM);
        CHECK(succeeds_within(1, &j, expected_result(&j)));
    }
}

TEST(a_modulus_is_prepared_in_any_limit_that_holds_a_copy) {
    size_t n = unless_quick(10000, 4500), size = n * sizeof(limb);
    job j = new_job(MODULUS_DIVREM, 2 * n, n, RANDOM, RANDOM);
    limb *expected = expected_result(&j);
    use_host_allocator();
    for (size_t limit = size + 4096; limit < 40 * size; limit += limit / 3) {
        bigmul_modulus *handle;
        check_heap_is_returned();
        bigmul_set_memory_limit(limit);
        CHECK_EQUAL(bigmul_modulus_new(&handle, j.vp, n), BIGMUL_OK);
        CHECK(heap.peak_bytes <= limit);
        bigmul_set_memory_limit(0);
        j.handle = handle;
        check_job_against(&j, expected);
        bigmul_modulus_free(handle);
    }
}

TEST(a_huge_exponent_needs_no_more_memory_than_a_short_one) {
    use_host_allocator();
    for (size_t n = 3; n <= unless_quick(700, 20); n *= 6) {
        job j = new_usual_job(POWM, n);
        for (int parity = 0; parity < 2; parity++) {
            j.vp[0] ^= 1;
            j.e = small_natural(65537);
            size_t limit = least_limit(&j);
            j.e = new_natural(2 + unless_quick(100000, 1000) / (n * n), RANDOM);
            CHECK_THAT(succeeds_within(limit, &j, expected_result(&j)),
                       "refused under a limit of %zu", limit);
        }
    }
}

/* With no limit a table of powers may grow with the exponent, but only so far. */
TEST(the_memory_of_a_power_stops_growing) {
    job j = new_usual_job(POWM, unless_quick(12, 2));
    size_t peak = SIZE_MAX;
    use_host_allocator();
    for (size_t en = 1000; en <= unless_quick(8000, 2000); en *= unless_quick(8, 2)) {
        j.e = new_natural(en, RANDOM);
        CHECK(succeeds_within(SIZE_MAX, &j, expected_result(&j)));
        CHECK(heap.peak_bytes <= peak);
        peak = heap.peak_bytes;
    }
}

TEST(a_limit_of_zero_is_none) {
    size_t n = 1 << 24, unlimited, limited, again;
    CHECK_EQUAL(bigmul_working_memory(&unlimited, n, n), BIGMUL_OK);
    bigmul_set_memory_limit(unlimited / 2);
    CHECK_EQUAL(bigmul_working_memory(&limited, n, n), BIGMUL_OK);
    bigmul_set_memory_limit(0);
    CHECK_EQUAL(bigmul_working_memory(&again, n, n), BIGMUL_OK);
    CHECK(limited <= unlimited / 2);
    CHECK_EQUAL(again, unlimited);
}

HOST_TEST(large_products_plan_for_at_most_four_times_their_size) {
    for (size_t n = 1000000; n <= 1000000000; n += n / 50) {
        size_t bytes;
        CHECK_EQUAL(bigmul_working_memory(&bytes, n, n), BIGMUL_OK);
        CHECK_THAT(bytes <= 4 * 2 * n * sizeof(limb), "%zu bytes for %zu x %zu limbs", bytes, n, n);
    }
}
