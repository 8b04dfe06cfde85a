/* Memory runs out, and the host survives. */
#include "harness.h"

/* Returns whether the call came as far as the first failing request. */
static bool check_with_failures(const job *j, const limb *expected, size_t from, size_t until) {
    check_heap_is_returned();
    heap.fail_from = from;
    heap.fail_until = until;
    bool succeeded = check_job_or_refusal(j, expected), reached = heap.requests > from;
    CHECK_THAT(succeeded || reached, "refused although no allocation failed");
    check_heap_is_returned();
    return reached;
}

static void fail_each_allocation(const job *j) {
    if (!reports_failure(j->operation)) return;
    limb *expected = expected_result(j);
    for (size_t request = 0; check_with_failures(j, expected, request, request + 1); request++)
        check_with_failures(j, expected, request, SIZE_MAX);
    free(expected);
}

HOST_TEST(each_allocation_fails_in_turn) {
    use_host_allocator();
    tour(fail_each_allocation);
}

HOST_TEST(a_failed_allocation_leads_to_a_leaner_plan) {
    use_host_allocator();
    for (operation op = 0; op < OPERATIONS; op++) {
        if (op != MUL && reports_failure(op)) continue;
        if (op == MPN_DIVEXACT_1 || op == MPN_GCD_1) continue; /* they take no memory */
        size_t n = unless_quick(large_limbs(), 3000);
        job j = new_usual_job(op, op < PRODUCTS ? n : op < GCD ? 12000 : 2000);
        limb *expected = expected_result(&j);
        check_heap_is_returned();
        heap.fail_until = 1;
        check_job_against(&j, expected);
        CHECK(heap.requests > 1);
    }
}

static bool succeeds(const job *j, const limb *expected, size_t limit, size_t largest) {
    check_heap_is_returned();
    bigmul_set_memory_limit(limit);
    heap.largest = largest;
    return check_job_or_refusal(j, expected);
}

HOST_TEST(a_stingy_allocator_serves_whenever_the_same_limit_would) {
    static const operation operations[] = {MUL, MUL_WINDOW, MULMOD_BNM1, MULMOD_BNP1, POW};
    use_host_allocator();
    for (size_t i = 0; i < COUNT(operations); i++) {
        size_t n = operations[i] == MUL ? unless_quick(60000, 15000) : 15000, refused = 1;
        job j = new_job(operations[i], n, n, RANDOM, RANDOM);
        limb *expected = expected_result(&j);
        /* Finds the least limit that serves, roughly. A refusal costs next to nothing. */
        while (!succeeds(&j, expected, refused + 1 + refused / 32, 0)) refused += 1 + refused / 32;
        CHECK(succeeds(&j, expected, 0, refused + 1 + refused / 32));
        bigmul_set_memory_limit(0);
        if (options.quick) return;
    }
}

static void multiply_without_memory(void *unused) {
    (void)unused;
    job j = new_job(MPN_MUL, 1000000, 1000000, RANDOM, RANDOM);
    use_host_allocator();
    heap.fail_until = SIZE_MAX;
    run_job(&j, new_result(&j));
}

HOST_TEST(mpn_mul_names_the_cause_and_aborts_if_nothing_fits) {
    char line[512];
    CHECK(was_aborted(run_and_read_errors(multiply_without_memory, NULL, line, sizeof line)));
    char *end = strchr(line, '\n');
    CHECK(end != NULL);
    *end = '\0';
    CHECK(strstr(line, "bigmul") && strstr(line, "memory"));
    /* An emulator adds a line of its own. */
    CHECK(end[1] == '\0' || strncmp(end + 1, "qemu", 4) == 0);
}

TEST(blocks_go_back_to_the_allocator_that_gave_them) {
    size_t n = unless_quick(large_limbs(), 3000);
    job j = new_job(MUL, n, n, RANDOM, RANDOM);
    limb *expected = expected_result(&j);
    check_job_against(&j, expected);
    use_host_allocator();
    check_job_against(&j, expected);
    CHECK_THAT(heap.requests > 0, "the new allocator was not used");
    bigmul_prepared *prepared;
    CHECK_EQUAL(bigmul_prepare(&prepared, j.vp, n, n), BIGMUL_OK);

    CHECK_EQUAL(bigmul_set_allocator(NULL, NULL), BIGMUL_OK);
    size_t requests = heap.requests;
    check_job_against(&j, expected);
    bigmul_prepared_free(prepared);
    CHECK_EQUAL(heap.requests, requests);
    check_heap_is_returned();
}

#ifndef _WIN32

#include <sys/resource.h>

static struct {
    job job;
    limb *expected, *rp;
    size_t room;
} capped;

static void multiply_under_cap(void *unused) {
    (void)unused;
    struct rlimit limit;
    CHECK(getrlimit(RLIMIT_AS, &limit) == 0);
    limit.rlim_cur = process_memory().mapped + capped.room;
    CHECK(setrlimit(RLIMIT_AS, &limit) == 0);
    if (map_fenced(capped.room + 64 * MIB).start) skip("the cap has no effect here");
    int status = run_job(&capped.job, capped.rp);
    if (status == BIGMUL_OK) {
        compare_result(&capped.job, capped.rp, capped.expected);
    } else {
        CHECK_EQUAL(status, BIGMUL_ERROR_OUT_OF_MEMORY);
        CHECK(capped.room < 4 * MIB);
        CHECK(is_filled_with(capped.rp, result_limbs(&capped.job), POISON));
    }
}

HOST_TEST(address_space_is_capped) {
#ifdef __SANITIZE_ADDRESS__
    skip("the sanitizer needs address space of its own");
#endif
    size_t n = unless_quick(large_limbs(), 3000);
    capped.job = new_job(MUL, n, n, RANDOM, RANDOM);
    capped.expected = expected_result(&capped.job);
    capped.rp = new_result(&capped.job);
    bigmul_release_memory();
    for (capped.room = 0; capped.room <= 16 * MIB; capped.room += 64 * 1024 + capped.room / 2) {
        int status = run_in_child(multiply_under_cap, NULL);
        if (exited_with(status, EXIT_SKIPPED)) exit(EXIT_SKIPPED);
        CHECK_THAT(status == 0, "wait status %#x with room for %zu more bytes", status,
                   capped.room);
    }
}

#endif
