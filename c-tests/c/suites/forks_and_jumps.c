/* Hosts that fork, or jump out of a call. Unloading is in programs/unload.c. */
#include <setjmp.h>
#include <signal.h>
#include <sys/time.h>

#include "harness.h"

static job jobs[2];
static limb *expected[COUNT(jobs)];

static void prepare_jobs(void) {
    const size_t lengths[] = {unless_quick(large_limbs(), 4000), 2000};
    for (size_t i = 0; i < COUNT(jobs); i++) {
        jobs[i] = new_job(MUL, lengths[i], lengths[i], RANDOM, RANDOM);
        expected[i] = expected_result(&jobs[i]);
    }
}

static void check_jobs(void *unused) {
    (void)unused;
    for (size_t i = 0; i < COUNT(jobs); i++) check_job_against(&jobs[i], expected[i]);
}

HOST_TEST(a_child_multiplies_after_its_parent) {
    prepare_jobs();
    check_jobs(NULL);
    CHECK_EQUAL(run_in_child(check_jobs, NULL), 0);
    check_jobs(NULL);
}

static atomic_bool done_forking;

static void *keep_multiplying(void *unused) {
    while (!done_forking) {
        check_jobs(unused);
        bigmul_release_memory();
    }
    return NULL;
}

/* The child inherits whatever the other thread held at that moment. */
HOST_TEST(a_child_multiplies_after_a_fork_during_a_product) {
#ifdef __SANITIZE_ADDRESS__
    skip("the sanitizer's allocator does not survive such a fork");
#endif
    if (options.quick) skip("an emulator does not survive such a fork");
    prepare_jobs();
    pthread_t thread = start_thread(NULL, keep_multiplying, NULL);
    for (int round = 0; round < 8; round++) CHECK_EQUAL(run_in_child(check_jobs, NULL), 0);
    done_forking = true;
    join_thread(thread);
}

static sigjmp_buf landing;
static volatile sig_atomic_t workers_at_jump;

static void jump_out(void) {
    workers_at_jump = workers.running;
    siglongjmp(landing, 1);
}

static void jump_out_on_signal(int signal) {
    (void)signal;
    jump_out();
}

static void multiply_until_signal(const job *j, limb *rp, long microseconds) {
    if (sigsetjmp(landing, 1)) return;
    CHECK(setitimer(ITIMER_REAL, &(struct itimerval){.it_value.tv_usec = microseconds}, NULL) == 0);
    for (;;) bigmul_mpn_mul(rp, j->up, j->un, j->vp, j->vn);
}

HOST_TEST(a_signal_handler_jumps_out) {
    prepare_jobs();
    limb *rp = new_result(&jobs[0]);
    CHECK(sigaction(SIGALRM, &(struct sigaction){.sa_handler = jump_out_on_signal}, NULL) == 0);
    for (size_t round = 0; round < unless_quick(16, 4); round++) {
        if (round % 4 < 2) bigmul_release_memory();
        multiply_until_signal(&jobs[round % 2], rp, random_size(round % 2 ? 300 : 5000));
        CHECK_THAT(workers_at_jump == 0, "the handler ran while a worker did");
        check_jobs(NULL);
    }
}

static bool jumps_out(const job *j, limb *rp) {
    if (sigsetjmp(landing, 1)) return true;
    CHECK_EQUAL(run_job(j, rp), BIGMUL_OK);
    return false;
}

HOST_TEST(the_allocator_jumps_out) {
    prepare_jobs();
    limb *rp = new_result(&jobs[0]);
    use_host_allocator();
    heap.on_failure = jump_out;
    for (size_t request = 0;; request++) {
        heap.fail_from = heap.requests + request;
        heap.fail_until = heap.fail_from + 1;
        if (!jumps_out(&jobs[0], rp)) {
            CHECK(request > 0);
            return;
        }
        CHECK_THAT(workers_at_jump == 0, "the allocator ran while a worker did");
        check_jobs(NULL);
    }
}
