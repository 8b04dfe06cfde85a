/* The caller's floating-point state neither matters nor changes. */
#include <fenv.h>

#include "harness.h"

#ifdef __x86_64__
#include <xmmintrin.h>
enum { FLUSH_TO_ZERO = 0x8040 };

static uint64_t control_register(void) {
    return _mm_getcsr();
}
static void set_control_register(uint64_t value) {
    _mm_setcsr(value);
}
#elif defined __aarch64__
enum { FLUSH_TO_ZERO = 1 << 24 };

static uint64_t control_register(void) {
    uint64_t value;
    __asm__ volatile("mrs %0, fpcr" : "=r"(value));
    return value;
}
static void set_control_register(uint64_t value) {
    __asm__ volatile("msr fpcr, %0" : : "r"(value));
}
#else
enum { FLUSH_TO_ZERO = 0 };

static uint64_t control_register(void) {
    return 0;
}
static void set_control_register(uint64_t value) {
    (void)value;
}
#endif

static void enable_traps(int traps) {
#ifdef __GLIBC__
    feenableexcept(traps); /* most Arm cores have none to enable */
#elif defined __x86_64__
    _mm_setcsr(_mm_getcsr() & ~(traps << 7));
#endif
}

static struct state {
    int rounding, traps, flags;
    uint64_t control_bits;
} host;

/* The reference comes afterwards, so that any tables are built in the host's state. */
static void check_in_host_state(const job *j) {
    limb *rp = new_result(j);
    fesetround(host.rounding);
    feclearexcept(FE_ALL_EXCEPT);
    feraiseexcept(host.flags);
    enable_traps(host.traps);
    set_control_register(control_register() | host.control_bits);
    uint64_t control = control_register();

    size_t bytes;
    bigmul_algorithm_for(j->un, j->vn);
    bigmul_working_memory(&bytes, j->un, j->vn);
    bigmul_mulmod_bnm1_next_size(j->un);
    bigmul_mulmod_bnp1_next_size(j->un);
    CHECK_EQUAL(run_job(j, rp), BIGMUL_OK);

    CHECK_EQUAL(control_register(), control);
    CHECK_EQUAL(fegetround(), host.rounding);
    CHECK_EQUAL(fetestexcept(FE_ALL_EXCEPT), host.flags);
    fesetenv(FE_DFL_ENV);

    limb *expected = expected_result(j);
    compare_result(j, rp, expected);
    free(expected);
    free_result(j, rp);
}

static void tour_in(struct state state) {
    host = state;
    tour(check_in_host_state);
}

HOST_TEST(to_nearest_with_every_trap) {
    tour_in((struct state){.rounding = FE_TONEAREST, .traps = FE_ALL_EXCEPT});
}

HOST_TEST(upward_with_clear_flags) {
    tour_in((struct state){.rounding = FE_UPWARD});
}

HOST_TEST(downward_with_raised_flags) {
    tour_in((struct state){.rounding = FE_DOWNWARD, .flags = FE_ALL_EXCEPT});
}

HOST_TEST(toward_zero_with_subnormals_flushed) {
    tour_in((struct state){.rounding = FE_TOWARDZERO, .control_bits = FLUSH_TO_ZERO});
}
