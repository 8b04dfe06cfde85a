/* Products too large to repeat on every back end, checked by residues. */
#include <malloc.h>

#include "harness.h"

enum { CACHE_CAP = 128 * MIB };

static void check_by_residues(size_t un, size_t vn) {
    job j = new_job(MUL, un, vn, RANDOM, RANDOM);
    limb *rp = new_result(&j);
    CHECK_EQUAL(run_job(&j, rp), BIGMUL_OK);
    CHECK(residues_agree(rp, j.up, un, j.vp, vn));
    free_result(&j, rp);
    free_job(&j);
}

TEST(a_product_above_two_to_the_32_bits) {
    bigmul_set_threads(2);
    check_by_residues((1 << 25) + 1, 1 << 25);
}

HOST_TEST(peak_memory_is_at_most_four_times_the_product) {
    use_host_allocator();
    for (size_t n = 1000000; n <= 1700000; n += 350000) {
        check_by_residues(n, n);
        CHECK_THAT(heap.peak_bytes <= 4 * 2 * n * sizeof(limb), "took %zu bytes",
                   (size_t)heap.peak_bytes);
        check_heap_is_returned();
    }
}

static void multiply_on_thread(unsigned index) {
    check_by_residues(1200000 + 100000 * index, 1200000);
}

TEST(at_most_128_mib_stays_cached_until_it_is_released) {
#ifdef __SANITIZE_ADDRESS__
    skip("the sanitizer keeps freed memory");
#endif
#ifdef __GLIBC__
    /* Otherwise malloc keeps the test's own operands. */
    mallopt(M_MMAP_THRESHOLD, MIB);
#endif
    size_t uncached = process_memory().resident + 8 * MIB;

    /* These workspaces pass the cap together, and the next one alone. */
    run_together(4, multiply_on_thread);
    CHECK(process_memory().resident <= uncached + CACHE_CAP);
    check_by_residues(4000000, 4000000);
    CHECK(process_memory().resident <= uncached + CACHE_CAP);

    check_by_residues(1000000, 1000000);
    bigmul_release_memory();
    CHECK(process_memory().resident <= uncached);
}
