/* The host's threads and the library's workers. */
#include <sched.h>

#include "harness.h"

static void make_first_call(unsigned index) {
    static const size_t lengths[] = {2, 40, 700, 5000, LARGE_LIMBS};
    size_t n = lengths[index % unless_quick(COUNT(lengths), 3)];
    job j = new_job(MUL_WITH, n, n, RANDOM, RANDOM);
    j.algorithm = index % 2 ? BIGMUL_ALGORITHM_NTT : BIGMUL_ALGORITHM_AUTO;
    limb *rp = new_result(&j);
    CHECK_EQUAL(run_job(&j, rp), BIGMUL_OK);
    CHECK(residues_agree(rp, j.up, n, j.vp, n));
}

static void race_first_calls(void *unused) {
    (void)unused;
    run_together(15, make_first_call);
}

HOST_TEST(many_threads_make_their_first_calls_at_once) {
    for (size_t round = 0; round < unless_quick(6, 1); round++)
        CHECK_EQUAL(run_in_child(race_first_calls, NULL), 0);
}

static void check_with_worker_counts(const job *j) {
    static const unsigned counts[] = {3, 8};
    if (j->un < unless_quick(1000, LARGE_LIMBS)) return;
    limb *expected = expected_result(j);
    for (size_t i = 0; i < COUNT(counts); i++) {
        bigmul_set_threads(counts[i]);
        check_job_against(j, expected);
        CHECK_THAT(workers.running == 0, "a worker outlived the call");
    }
    bigmul_set_threads(1);
    free(expected);
}

TEST(every_operation_with_three_and_eight_workers) {
    options.workers = 8; /* for the tour's choice of sizes */
    tour(check_with_worker_counts);
}

static int allowed_cores(void) {
#ifdef _WIN32
    return pthread_num_processors_np();
#else
    cpu_set_t cores;
    CHECK(sched_getaffinity(0, sizeof cores, &cores) == 0);
    return CPU_COUNT(&cores);
#endif
}

static void check_starts_workers(job j, int algorithm) {
    static const unsigned counts[] = {1, 2, 3, 8, 64, 0};
    j.algorithm = algorithm;
    limb *expected = expected_result(&j);
    for (size_t i = 0; i < unless_quick(COUNT(counts), 2); i++) {
        bigmul_set_threads(counts[i]);
        workers.requested = 0;
        check_job_against(&j, expected);
        CHECK_THAT(workers.running == 0, "a worker outlived the call");
        /* With 0, a quota may leave fewer cores than the affinity mask. */
        if (counts[i] > 0 || allowed_cores() == 1)
            CHECK_THAT((workers.requested > 0) == (counts[i] > 1), "%u threads for %u workers",
                       workers.requested, counts[i]);
    }
    bigmul_set_threads(1);
}

TEST(large_products_use_the_workers_that_were_asked_for) {
    check_starts_workers(new_job(MUL_WITH, LARGE_LIMBS + 11, LARGE_LIMBS, RANDOM, RANDOM),
                         BIGMUL_ALGORITHM_NTT);
    if (options.quick) return;
    check_starts_workers(new_job(MUL_WITH, 50011, 50000, RANDOM, LONG_RUNS), BIGMUL_ALGORITHM_AUTO);
    check_starts_workers(new_square_job(MUL_WITH, 250000, ALL_ONES), BIGMUL_ALGORITHM_AUTO);
    check_starts_workers(new_job(MUL_WITH, 400000, 20000, ALL_ONES, LONG_RUNS),
                         BIGMUL_ALGORITHM_AUTO);
    size_t n = parallel_limbs();
    check_starts_workers(new_job(MUL_WITH, n + 11, n, RANDOM, RANDOM), BIGMUL_ALGORITHM_AUTO);
    check_starts_workers(new_job(MUL_WITH, 300000, 90000, ALL_ONES, LONG_RUNS),
                         BIGMUL_ALGORITHM_NTT);
    check_starts_workers(new_job(MUL_WITH, 6000, 5000, ALL_ONES, ALL_ONES),
                         BIGMUL_ALGORITHM_SCHOOLBOOK);
}

static job new_parallel_job(kind u, kind v) {
    job j = new_job(MUL_WITH, LARGE_LIMBS, LARGE_LIMBS, u, v);
    j.algorithm = BIGMUL_ALGORITHM_NTT;
    return j;
}

/* A carry out of one worker's share must cross all the others. */
TEST(carries_between_workers) {
    static const kind kinds[] = {ALL_ONES, ONE, SINGLE_BIT, LONG_RUNS, SPARSE, LOW_HALF_ZERO};
    /* At this length `auto` shares the complex FFT. */
    static const int algorithms[] = {BIGMUL_ALGORITHM_NTT, BIGMUL_ALGORITHM_FFT_NTT,
                                     BIGMUL_ALGORITHM_AUTO};
    bigmul_set_threads(5);
    for (size_t i = 0; i < unless_quick(COUNT(kinds), 1); i++) {
        job j = new_parallel_job(ALL_ONES, kinds[i]);
        limb *expected = expected_result(&j);
        for (size_t k = 0; k < COUNT(algorithms); k++) {
            j.algorithm = algorithms[k];
            check_job_against(&j, expected);
        }
        free(expected);
        free_job(&j);
    }
}

TEST(threads_are_off_by_default_and_for_small_products) {
    check_and_free(new_parallel_job(RANDOM, RANDOM));
    bigmul_set_threads(8);
    check_and_free(new_job(MUL, 500, 500, RANDOM, RANDOM));
    CHECK_EQUAL(workers.requested, 0);
}

TEST(the_caller_does_the_work_of_threads_that_cannot_start) {
    job j = new_parallel_job(RANDOM, RANDOM);
    limb *expected = expected_result(&j);
    for (unsigned count = 2; count <= unless_quick(8, 2); count += 3) {
        bigmul_set_threads(count);
        for (workers.refuse_one_in = 1; workers.refuse_one_in <= unless_quick(3, 1);
             workers.refuse_one_in++) {
            workers.requested = 0;
            check_job_against(&j, expected);
            CHECK(workers.requested > 0);
        }
    }
}

#ifndef _WIN32
static void *multiply_while_cancelled(void *finished) {
    pthread_cancel(pthread_self());
    check_and_free(new_parallel_job(RANDOM, RANDOM));
    *(bool *)finished = true;
    pthread_testcancel();
    return NULL;
}

/* Waiting for a worker must not be where the caller's thread ends. */
TEST(cancellation_waits_for_the_workers) {
    bigmul_set_threads(3);
    bool finished = false;
    pthread_t thread;
    void *result = NULL;
    CHECK_EQUAL(pthread_create(&thread, NULL, multiply_while_cancelled, &finished), 0);
    CHECK_EQUAL(pthread_join(thread, &result), 0);
    CHECK(finished && result == PTHREAD_CANCELED);
}
#endif

static atomic_uint still_multiplying;

static void multiply_or_release(unsigned index) {
    if (index == 0) {
        while (still_multiplying > 0) {
            bigmul_release_memory();
            nanosleep(&(struct timespec){.tv_nsec = 50000}, NULL);
        }
        return;
    }
    for (size_t n = unless_quick(large_limbs(), 2000); n > 200; n -= n / 3)
        check_and_free(new_job(index == 1 ? MULMOD_BNM1 : MUL, n, n, RANDOM, RANDOM));
    still_multiplying--;
}

HOST_TEST(memory_is_released_while_others_multiply) {
    still_multiplying = 3;
    run_together(4, multiply_or_release);
}

TEST(thin_and_prepared_products_start_workers) {
    if (options.quick) skip("they are too long for an emulator");
    job jobs[] = {new_job(MPN_MUL, 1 << 21, 24, RANDOM, RANDOM),
                  new_job(MPN_MUL, 6, 1 << 21, ALL_ONES, ALL_ONES),
                  new_job(MUL_PREPARED, 1000000, 5000, RANDOM, RANDOM),
                  new_job(MUL_PREPARED, 1000000, 5000, DIGITS_8000, DIGITS_8000)};
    bigmul_set_threads(2);
    for (size_t i = 0; i < COUNT(jobs); i++) {
        workers.requested = 0;
        check_and_free(jobs[i]);
        CHECK(workers.requested > 0);
    }
}
