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

/* A threshold shows as another algorithm, or, while products are cheap, as a jump in memory. */
static bool threshold_between(size_t ratio, size_t low, size_t high) {
    size_t before = advertised(ratio * low, low), after = advertised(ratio * high, high);
    bool jumps = after > before + before / 8 || before > after + after / 8;
    return bigmul_algorithm_for(ratio * low, low) != bigmul_algorithm_for(ratio * high, high) ||
           (jumps && ratio * high <= LARGE_LIMBS / 3);
}

static void check_beside_threshold(size_t ratio, size_t low, size_t high) {
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *(threshold_between(ratio, low, middle) ? &high : &low) = middle;
    }
    check_shape(ratio * low, low);
    check_shape(ratio * high, high);
}

TEST(both_sides_of_every_threshold) {
    static const size_t ratios[] = {1, 2, 11};
    size_t longest = unless_quick(parallel_limbs() + 1, 3000);
    use_host_allocator();
    for (size_t i = 0; i < COUNT(ratios); i++) {
        size_t thresholds = 0;
        for (size_t low = 1, high; low * ratios[i] <= longest; low = high) {
            high = low + 1 + low / 32;
            if (!threshold_between(ratios[i], low, high)) continue;
            check_beside_threshold(ratios[i], low, high);
            thresholds++;
        }
        CHECK(thresholds > 0);
    }
}

HOST_TEST(large_products_take_no_more_than_advertised) {
    use_host_allocator();
    check_shape(unless_quick(large_limbs(), 3000), unless_quick(large_limbs(), 3000));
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
