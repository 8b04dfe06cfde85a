/* Working memory is what was advertised, and is enough although poisoned and fenced. */
#include "harness.h"

static size_t advertised(size_t un, size_t vn) {
    size_t bytes;
    CHECK_EQUAL(bigmul_working_memory(&bytes, un, vn), BIGMUL_OK);
    return bytes;
}

static void check_in_fresh_memory(job j) {
    limb *expected = expected_result(&j);
    check_heap_is_returned();
    check_job_against(&j, expected);
    size_t bytes = advertised(j.un, j.vn);
    CHECK_THAT(heap.peak_bytes <= bytes, "took %zu bytes, advertised %zu", (size_t)heap.peak_bytes,
               bytes);
    free(expected);
    free_job(&j);
}

static void check_shape(size_t un, size_t vn) {
    check_in_fresh_memory(new_job(MUL, un, vn, RANDOM, RANDOM));
    check_in_fresh_memory(un == vn ? new_square_job(MUL, un, DIGITS_8000)
                                   : new_job(MUL, un, vn, DIGITS_8000, DIGITS_8000));
}

/* A threshold shows as another algorithm, or as a jump in the working memory. */
static bool follows_threshold(size_t ratio, size_t n) {
    size_t before = advertised(ratio * (n - 1), n - 1), after = advertised(ratio * n, n);
    return bigmul_algorithm_for(ratio * (n - 1), n - 1) != bigmul_algorithm_for(ratio * n, n) ||
           after > before + before / 8 || before > after + after / 8;
}

HOST_TEST(both_sides_of_every_threshold) {
    static const size_t ratios[] = {1, 2, 11};
    use_host_allocator();
    for (size_t i = 0; i < COUNT(ratios); i++) {
        size_t thresholds = 0;
        for (size_t n = 2; n * ratios[i] <= unless_quick(PARALLEL_LIMBS, 3000); n++) {
            if (!follows_threshold(ratios[i], n)) continue;
            check_shape(ratios[i] * (n - 1), n - 1);
            check_shape(ratios[i] * n, n);
            thresholds++;
            n += n / 16; /* where a cost model wavers between two plans, a few crossings will do */
        }
        CHECK(thresholds > 0);
    }
}

static void check_in_poisoned_memory(const job *j) {
    limb *expected = expected_result(j);
    check_heap_is_returned();
    check_job_against(j, expected);
    free(expected);
}

HOST_TEST(every_operation_in_poisoned_memory) {
    use_host_allocator();
    tour(check_in_poisoned_memory);
}

TEST(every_algorithm_at_random_shapes_in_poisoned_memory) {
    use_host_allocator();
    for (size_t round = 0; round < unless_quick(100, 3); round++) {
        size_t un = random_between(100, 3000), vn = random_between(un / 4, un);
        job j = new_job(MUL_WITH, un, vn, RANDOM, RANDOM);
        check_with_every_algorithm(&j);
        free_job(&j);
    }
}

TEST(small_products_allocate_nothing) {
    use_host_allocator();
    for (size_t n = 1; n <= 64; n++) {
        check_and_free(new_job(MUL, n, n, RANDOM, RANDOM));
        check_and_free(new_square_job(MPN_SQR, n, RANDOM));
        CHECK_EQUAL(advertised(n, n), 0);
    }
    CHECK_EQUAL(heap.requests, 0);
}
