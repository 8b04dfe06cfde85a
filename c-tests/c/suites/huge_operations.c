/*
 * The operations beyond products at a million limbs, where they take the NTT and workers. A
 * reference result costs so much here that each serves for several checks, on one back end.
 */
#include <fenv.h>

#include "harness.h"

static size_t million(void) {
    return unless_quick(1000000, 1500);
}

static void check_with_workers_in_hosts_state(const job *j, const limb *expected) {
    bigmul_set_threads(2);
    fesetround(FE_UPWARD);
    feclearexcept(FE_ALL_EXCEPT);
    check_job_against(j, expected);
    CHECK(fegetround() == FE_UPWARD && fetestexcept(FE_ALL_EXCEPT) == 0);
    fesetenv(FE_DFL_ENV);
    CHECK_THAT(workers.requested > 0 || options.quick, "no worker was started");
    CHECK_THAT(workers.running == 0, "a worker outlived the call");
    bigmul_set_threads(1);
}

static void check_huge(job j, const limb *expected) {
    use_host_allocator();
    check_with_workers_in_hosts_state(&j, expected);
    if (options.quick || takes_handle(j.operation)) return;
    size_t peak = heap.peak_bytes, limit = peak / 4 * 3;
    check_heap_is_returned();

    /* A limit makes it leaner before it makes it refuse. */
    bigmul_set_memory_limit(limit);
    check_job_against(&j, expected);
    CHECK(heap.peak_bytes <= limit);
    CHECK_THAT(peak <= sufficient_memory(&j), "took %zu bytes with no limit, and may take %zu",
               peak, sufficient_memory(&j));
}

/* The largest remainders, which the least overestimate would spoil. */
TEST(division) {
    natural d = new_natural(million(), RANDOM), q = new_natural(million(), RANDOM);
    natural r = one_less(d), n = sum_of(product_of(q, d), r);
    job j = job_on(MPN_TDIV_QR, n.p, n.n, d.p, d.n);
    check_huge(j, arrange_result(&j, q, r));
}

TEST(root) {
    natural s = new_natural(million(), RANDOM), r = sum_of(s, s), n = sum_of(product_of(s, s), r);
    job j = job_on(SQRTREM, n.p, n.n, NULL, 0);
    check_huge(j, arrange_result(&j, s, r));
}

TEST(exact_division) {
    natural d = new_natural(million(), RANDOM), q = new_natural(million(), RANDOM);
    natural n = product_of(q, d);
    job j = job_on(DIVEXACT, n.p, n.n, d.p, d.n);
    j.is_multiple = true;
    check_huge(j, arrange_result(&j, q, (natural){0}));
}

/* Its promise of memory holds from a tenth of the length, where it takes as long as the others. */
TEST(extended_gcd) {
    job j = new_usual_job(GCDEXT, million() / 10);
    size_t n = j.un;
    limb *rp = new_result(&j), *sp = rp + n + 1;
    CHECK_EQUAL(run_job(&j, rp), BIGMUL_OK);
    check_bezout((bezout){{rp, n}, {sp, n}, {sp + n, n}, rp[n]}, u_of(&j), v_of(&j));
    check_huge(j, rp);
}

TEST(to_decimal) {
    job j = new_usual_job(TO_TEXT, million());
    check_huge(j, expected_result(&j));
}

TEST(from_decimal) {
    job j = new_usual_job(FROM_TEXT, million());
    check_huge(j, expected_result(&j));
}

TEST(modular_product) {
    job j = new_usual_job(MODULUS_MUL, million());
    j.vp[0] |= 1;
    check_huge(j, expected_result(&j));
}
