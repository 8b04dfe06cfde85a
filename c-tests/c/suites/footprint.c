/* A call takes about the memory that it needs, and leaves the host room for its own. */
#include <setjmp.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/time.h>

#include "harness.h"

/* For the C library's own heap and the growth of the stack. */
#define SLACK (MIB / 4)

static void skip_unless_native(void) {
#ifdef __SANITIZE_ADDRESS__
    skip("the sanitizer maps memory of its own");
#endif
    if (options.quick) skip("an emulator maps memory of its own");
}

typedef struct {
    job job;
    limb *rp;
    size_t advertised;
} product;

static product new_product(size_t n) {
    product p = {.job = new_job(MUL, n, n, RANDOM, RANDOM)};
    p.rp = new_result(&p.job);
    CHECK_EQUAL(bigmul_working_memory(&p.advertised, n, n), BIGMUL_OK);
    return p;
}

static void multiply(const product *p) {
    CHECK_EQUAL(run_job(&p->job, p->rp), BIGMUL_OK);
    CHECK(residues_agree(p->rp, p->job.up, p->job.un, p->job.vp, p->job.vn));
}

static void set_cap(int resource, size_t bytes) {
    struct rlimit limit;
    CHECK(getrlimit(resource, &limit) == 0);
    limit.rlim_cur = MIN(bytes, limit.rlim_max);
    CHECK(setrlimit(resource, &limit) == 0);
}

static void check_growth(size_t before, size_t after, size_t most) {
    CHECK_THAT(after <= before + most, "grew by %zu bytes, not at most %zu", after - before, most);
}

TEST(a_call_takes_about_what_is_advertised) {
    skip_unless_native();
    for (size_t n = 1000; n < 100000; n += n / 2) {
        product p = new_product(n);
        multiply(&p); /* pages the code in */
        bigmul_release_memory();
        struct process_memory before = process_memory();
        multiply(&p);
        check_growth(before.mapped, process_memory().mapped, p.advertised * 3 / 2 + SLACK);
        check_growth(before.resident, process_memory().resident, p.advertised * 3 / 2 + SLACK);
    }
}

static long page_faults(void) {
    struct rusage usage;
    CHECK(getrusage(RUSAGE_SELF, &usage) == 0);
    return usage.ru_minflt;
}

TEST(small_and_large_products_share_the_same_pages) {
    skip_unless_native();
    product products[] = {new_product(LARGE_LIMBS), new_product(1000), new_product(20000)};
    size_t before = process_memory().mapped;
    for (size_t i = 0; i < COUNT(products); i++) multiply(&products[i]);
    long faults = page_faults();
    for (size_t i = 0; i < 60; i++) multiply(&products[i % COUNT(products)]);
    CHECK_THAT(page_faults() - faults < 20, "%ld page faults", page_faults() - faults);
    check_growth(before, process_memory().mapped, products[0].advertised * 3 / 2 + SLACK);
}

static sigjmp_buf landing;

static void jump_out(int signal) {
    siglongjmp(landing, signal);
}

static void multiply_until_jump(const product *p) {
    if (sigsetjmp(landing, 1)) return;
    /* CPU time, so that the first call is well under way however busy the machine is. */
    CHECK(setitimer(ITIMER_PROF, &(struct itimerval){.it_value.tv_usec = 2000}, NULL) == 0);
    for (;;) run_job(&p->job, p->rp);
}

TEST(a_jump_loses_only_the_workspace_of_its_own_call) {
    enum { JUMPS = 6 };
    skip_unless_native();
    product large = new_product(LARGE_LIMBS), small = new_product(3000);
    CHECK(sigaction(SIGPROF, &(struct sigaction){.sa_handler = jump_out}, NULL) == 0);
    size_t before = process_memory().mapped;
    for (int jump = 0; jump < JUMPS; jump++) {
        multiply(&large);
        multiply_until_jump(&small);
    }
    bigmul_release_memory();
    check_growth(before, process_memory().mapped, JUMPS * small.advertised * 3 / 2 + SLACK);
}

/* Each length has its memory from another place. */
static const size_t jumped_lengths[] = {100, 300, 2000, 10000};

static void jump_out_of_each(const product *products, int rounds) {
    CHECK(sigaction(SIGALRM, &(struct sigaction){.sa_handler = jump_out}, NULL) == 0);
    for (volatile size_t i = 0; i < rounds * COUNT(jumped_lengths); i++) {
        const product *p = &products[i % COUNT(jumped_lengths)];
        if (sigsetjmp(landing, 1)) continue;
        bigmul_mpn_mul(p->rp, p->job.up, p->job.un, p->job.vp, p->job.vn);
        CHECK(setitimer(ITIMER_REAL, &(struct itimerval){.it_value.tv_usec = 200}, NULL) == 0);
        for (;;) bigmul_mpn_mul(p->rp, p->job.up, p->job.un, p->job.vp, p->job.vn);
    }
}

TEST(a_later_call_takes_over_what_a_jump_has_left) {
    skip_unless_native();
    product products[COUNT(jumped_lengths)];
    for (size_t i = 0; i < COUNT(products); i++) products[i] = new_product(jumped_lengths[i]);
    for (int is_capped = 0; is_capped <= 1; is_capped++) {
        size_t before = process_memory().mapped, largest = products[COUNT(products) - 1].advertised;
        if (is_capped) set_cap(RLIMIT_AS, before + 2048 * MIB);
        jump_out_of_each(products, 300);
        /* A few jumps come while a workspace is changing hands. */
        check_growth(before, process_memory().mapped, 20 * largest);
        for (size_t i = 0; i < COUNT(products); i++) multiply(&products[i]);
    }
}

enum { CROWD = 200 };
static product crowds_product;
static pthread_barrier_t crowd_step;

static void *multiply_in_crowd(void *rp) {
    product p = crowds_product;
    p.rp = rp;
    pthread_barrier_wait(&crowd_step);
    for (int round = 0; round < 10; round++) multiply(&p);
    pthread_barrier_wait(&crowd_step);
    return NULL;
}

TEST(many_threads_keep_no_more_than_a_workspace_each) {
    skip_unless_native();
    crowds_product = new_product(3000);
    pthread_t threads[CROWD];
    CHECK_EQUAL(pthread_barrier_init(&crowd_step, NULL, CROWD + 1), 0);
    for (size_t i = 0; i < CROWD; i++)
        threads[i] = start_thread(NULL, multiply_in_crowd, new_result(&crowds_product.job));
    struct rusage before, after;
    CHECK(getrusage(RUSAGE_SELF, &before) == 0);
    pthread_barrier_wait(&crowd_step);
    pthread_barrier_wait(&crowd_step);
    CHECK(getrusage(RUSAGE_SELF, &after) == 0);
    for (size_t i = 0; i < CROWD; i++) join_thread(threads[i]);
    check_growth(before.ru_maxrss << 10, after.ru_maxrss << 10,
                 CROWD * crowds_product.advertised * 3 / 2);
}

TEST(workers_leave_nothing_mapped) {
    skip_unless_native();
    bigmul_set_threads(8);
    product p = new_product(1500000);
    size_t before = process_memory().mapped;
    multiply(&p);
    CHECK(workers.requested > 0);
    bigmul_release_memory();
    check_growth(before, process_memory().mapped, SLACK);
}

/* The cap comes before the first product, or else when a workspace is already cached. */
static void check_cap(int resource, bool comes_late) {
    product p = new_product(large_limbs());
    size_t before = process_memory().mapped, room = 2 * p.advertised;
    if (comes_late) multiply(&p);
    set_cap(resource, before + room);
    multiply(&p);
    check_growth(before, process_memory().mapped, SLACK);
    void *hosts_own = malloc(room - 2 * SLACK);
    CHECK(hosts_own != NULL);
    free(hosts_own);
    set_cap(resource, SIZE_MAX);
}

HOST_TEST(nothing_is_cached_under_a_cap) {
    skip_unless_native();
    for (int comes_late = 0; comes_late <= 1; comes_late++) {
        check_cap(RLIMIT_AS, comes_late);
        check_cap(RLIMIT_DATA, comes_late);
    }
}

static void reuse_pages(unsigned index) {
    (void)index;
    product products[COUNT(jumped_lengths)];
    for (size_t i = 0; i < COUNT(products); i++) products[i] = new_product(jumped_lengths[i]);
    for (size_t i = 0; i < 200 * COUNT(products); i++) multiply(&products[i % COUNT(products)]);
}

TEST(pages_are_reused_under_a_roomy_cap_by_any_thread_and_after_jumps) {
    enum { THREADS = 4 };
    skip_unless_native();
    product products[COUNT(jumped_lengths)];
    for (size_t i = 0; i < COUNT(products); i++) products[i] = new_product(jumped_lengths[i]);
    for (int is_data = 0; is_data <= 1; is_data++) {
        set_cap(is_data ? RLIMIT_DATA : RLIMIT_AS, process_memory().mapped + 2048 * MIB);
        jump_out_of_each(products, 10);
        long faults = page_faults();
        run_together(THREADS, reuse_pages);
        /* Fresh pages for the products of 2,000 limbs alone would make 8,000 for each thread. */
        CHECK_THAT(page_faults() - faults < THREADS * 2000, "%ld faults", page_faults() - faults);
    }
}

TEST(the_cache_is_freed_once_the_host_nears_its_cap) {
    skip_unless_native();
    product p = new_product(20000);
    size_t before = process_memory().mapped, room = 1024 * MIB;
    set_cap(RLIMIT_AS, before + room);
    for (int round = 0; round < 2; round++) multiply(&p);
    CHECK(process_memory().mapped >= before + p.advertised);
    size_t hosts_own = room - 8 * p.advertised / MIB * MIB;
    CHECK(reserve_pages(hosts_own) != NULL);
    for (size_t reused = 0; reused <= 64 * MIB; reused += p.advertised) multiply(&p);
    check_growth(before + hosts_own, process_memory().mapped, SLACK);
}
